// The events that listeners hear must be those that the history and the runs tell of.
import { expectSame } from "./same";

/** What the mail listener has been given since the story began. */
export const heard = [];

const TYPES = {
  "receipt submitted": "expense.submitted",
  "receipt approved": "expense.approved",
  "receipt rejected": "expense.rejected",
  ...Object.fromEntries(
    ["created", "paid", "cancelled", "returned"].map((one) => [`pay_run ${one}`, `pay_run.${one}`]),
  ),
};

export function checkEvents({ history, expenses }, { paid }) {
  const told = history.flatMap(({ subject, subjectId, action, changes }) => {
    const isSentAtOnce = action === "uploaded" && changes.status.to !== "draft";
    const type = TYPES[`${subject} ${isSentAtOnce ? "submitted" : action}`];
    return type ? `${type} ${subjectId}` : [];
  });
  const paidRuns = history.filter(({ action }) => action === "paid").map(({ subjectId }) => subjectId);
  // An expense whose payment came back is paid once more, by another run.
  for (const { id, payRunId } of expenses) if (paidRuns.includes(payRunId)) paid.add(`${id} ${payRunId}`);
  const wanted = [...told, ...[...paid].map((one) => `expense.paid ${one.split(" ")[0]}`)];
  expectSame(heard.map(({ type, id }) => `${type} ${id}`).sort(), wanted.sort(), "the events");
}
