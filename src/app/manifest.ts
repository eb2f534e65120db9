import type { MetadataRoute } from "next";
import { appName } from "@/api/public-settings";

// The name is a setting.
export const dynamic = "force-dynamic";

/** On a home screen, the app opens at the camera. */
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
    // The service worker answers this address.
    share_target: {
      action: "/share",
      method: "POST",
      enctype: "multipart/form-data",
      params: { files: [{ name: "file", accept: ["image/*", "application/pdf", ".pdf"] }] },
    },
  };
}
