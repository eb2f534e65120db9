import { notFound } from "next/navigation";
import { requireViewer } from "@/api/trpc/in-process";
import { localDay, monthOf } from "@/domain/dates/calendar";
import { CardsScreen } from "@/features/cards/cards-screen";

export const metadata = { title: "Cards" };

export default async function CardsPage() {
  if (!(await requireViewer("manage:cards")).hasCompanyCards) notFound();
  return <CardsScreen thisMonth={monthOf(localDay(new Date()))} />;
}
