import { redirect } from "next/navigation";
import { currentViewer } from "@/api/trpc/in-process";
import { homeOf } from "@/domain/people/viewer";

export default async function Home() {
  const viewer = await currentViewer();
  redirect(viewer ? homeOf(viewer) : "/signin");
}
