// The entry point of a decoder process. It opens untrusted files, so it gets no database and no settings.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { errorMessage, isRefusal } from "@/domain/errors/errors";
import { installRoot } from "../shared";
import { UnreadableError } from "./limits";
import { tasks, type Answer, type TaskName } from "./tasks";

installRoot(path.resolve(fileURLToPath(import.meta.url), "../.."));

async function answer(name: TaskName, input: never): Promise<Answer<unknown>> {
  try {
    return { result: await tasks[name](input) };
  } catch (error) {
    if (isRefusal(error)) return { unreadable: error.message, refusal: { code: error.code, fields: error.fields } };
    return error instanceof UnreadableError
      ? { unreadable: error.message, problem: error.problem }
      : { error: errorMessage(error) };
  }
}

process.on("message", ({ name, input }: { name: TaskName; input: never }) => {
  void answer(name, input).then((message) => process.send?.(message));
});
process.on("disconnect", () => process.exit());
// Ignore Ctrl-C, which reaches the whole process group: the parent decides when to stop its decoders.
process.on("SIGINT", () => undefined);
