/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  serverExternalPackages: ["any-ascii", "fontkit", "nodemailer", "pdfkit", "prom-client", "zip-stream"],
  // Each route loads on first use, which makes a start faster and the process smaller.
  experimental: { preloadEntriesOnStart: false },
  images: { unoptimized: true },
  // `npm test` checks the types; a start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  rewrites: () => ({
    // A script that asks for an unknown path gets a JSON error, and a browser the page.
    fallback: [
      {
        source: "/:path*",
        missing: [{ type: "header", key: "accept", value: ".*text/html.*" }],
        destination: "/api/not-found",
      },
    ],
  }),
};

export default config;
