import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { can, type Permission } from "@/domain/people/permissions";
import { homeOf, type Viewer } from "@/domain/people/viewer";
import { signedInActor } from "../auth/caller";
import { REQUEST_PATH } from "../headers";
import { appRouter } from "./router";

const context = cache(async () => {
  const sent = new Headers(await headers());
  return { actor: await signedInActor(sent), headers: sent };
});

/** tRPC for server components, so that the first paint has data. */
export const api = appRouter.createCaller(context);

export const currentViewer = cache(async () => ((await context()).actor ? api.account.viewer() : null));

/** Redirects visitors who are signed out or lack the permission. The data itself is guarded where it is read. */
export async function requireViewer(permission: Permission = "use:own"): Promise<Viewer> {
  const viewer = await currentViewer();
  if (!viewer) redirect(`/signin?next=${encodeURIComponent((await headers()).get(REQUEST_PATH) ?? "/")}`);
  if (!can(viewer, permission)) redirect(homeOf(viewer));
  return viewer;
}
