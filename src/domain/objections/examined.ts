import type { Status } from "../approvals/status";
import type { Claim } from "../expenses/claim";
import type { Paper } from "../reading/combine";
import type { Problem } from "../reading/problem";

export interface ExaminedFile {
  /** Orders all files by upload. */
  seq: number;
  originalFilename: string;
  storedPath: string;
  checksum: string;
  /** This is null until the file has been read. */
  reading: (Paper & { problem: Problem | null; pictureHash: string | null }) | null;
}

/** An expense with its evidence, as the rulebook takes it. */
export interface Examined extends Claim {
  seq: number;
  ownerKey: string;
  status: Status;
  createdAt: Date;
  files: ExaminedFile[];
}

export const papersOf = ({ files }: Pick<Examined, "files">) => files.flatMap(({ reading }) => reading ?? []);
