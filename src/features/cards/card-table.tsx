import { CircleCheck } from "lucide-react";
import type { Outputs } from "@/client/trpc";
import { useFirstRows } from "@/components/use-first-rows";
import { groupBy } from "@/domain/lists/group-by";
import { sum } from "@/domain/money/arithmetic";
import { Money } from "@/ui/money";

export type Card = Outputs["cards"]["month"]["cards"][number];

const SUMS = [
  ["matched_cents", "Matched", "max-md:hidden"],
  ["personal_cents", "Personal", "max-md:hidden"],
  ["set_aside_cents", "Set aside", "max-md:hidden"],
  ["credit_cents", "Open credits", "max-md:hidden"],
  ["missing_cents", "Missing", ""],
  ["total_cents", "Total", "font-medium"],
] as const;

export const nameOf = ({ employee_name: name, card }: Card) => `${name ?? "The account"}${card && ` ••••${card}`}`;

const sumCells = (cards: Card[], currency: string) =>
  SUMS.map(([name, , style]) => (
    <td key={name} className={`text-right ${style}`}>
      <Money amount={sum(cards.map((card) => card[name]))} currency={currency} />
    </td>
  ));

export function CardTable({ cards, onChoose }: { cards: Card[]; onChoose: (card: Card) => void }) {
  const { shown, more } = useFirstRows(cards, SUMS.length + 1);
  return (
    <table className="data-table">
      <thead>
        <tr>
          <th scope="col">Card</th>
          {SUMS.map(([name, title, style]) => (
            <th key={name} scope="col" className={`text-right ${style}`}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {shown.map((card) => (
          <tr key={`${card.employee_id} ${card.card} ${card.currency}`}>
            <th scope="row" className="font-normal">
              <button type="button" className="link text-left wrap-anywhere" onClick={() => onChoose(card)}>
                {nameOf(card)}
              </button>
              {card.open_count + card.claimed_count === 0 && (
                <CircleCheck role="img" aria-label="Reconciled" className="ml-2 inline size-4 text-accent" />
              )}
            </th>
            {sumCells([card], card.currency)}
          </tr>
        ))}
        {more}
      </tbody>
      {cards.length > 1 && (
        <tfoot>
          {[...groupBy(cards, ({ currency }) => currency)].map(([currency, all]) => (
            <tr key={currency}>
              <th scope="row">All cards</th>
              {sumCells(all, currency)}
            </tr>
          ))}
        </tfoot>
      )}
    </table>
  );
}
