import type { MetadataRoute } from "next";
import { appName } from "@/api/public-settings";

// The app's name is a runtime setting, so the manifest cannot be built ahead of time.
export const dynamic = "force-dynamic";

/** The installed app opens on the upload page. */
export default function manifest(): MetadataRoute.Manifest {
  const icons = [192, 512].flatMap((size) =>
    (["any", "maskable"] as const).map((purpose) => ({
      src: `/icons/${size}.png`,
      sizes: `${size}x${size}`,
      type: "image/png",
      purpose,
    })),
  );
  return {
    name: appName(),
    short_name: appName(),
    start_url: "/upload",
    scope: "/",
    display: "standalone",
    background_color: "#f6f6f4",
    icons,
    // The service worker handles this URL, so it has no route on the server.
    share_target: {
      action: "/share",
      method: "POST",
      enctype: "multipart/form-data",
      params: { files: [{ name: "file", accept: ["image/*", "application/pdf", ".pdf"] }] },
    },
  };
}
