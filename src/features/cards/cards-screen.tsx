"use client";

import { useQuery } from "@tanstack/react-query";
import { FileUp } from "lucide-react";
import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import { useState } from "react";
import { useTRPC } from "@/client/trpc";
import { FileButton } from "@/components/file-button";
import { MonthPicker } from "@/components/month-picker";
import { isMonth, monthOf } from "@/domain/dates/calendar";
import { Page } from "@/ui/page";
import { Segments } from "@/ui/segments";
import { ImportDialog } from "./import-dialog";
import { MonthView } from "./month-view";
import { StatementList } from "./statement-list";

const PARAMS = {
  view: parseAsStringLiteral(["month", "statements"]).withDefault("month"),
  month: parseAsString.withDefault(""),
};

export function CardsScreen({ thisMonth }: { thisMonth: string }) {
  const [params, setParams] = useQueryStates(PARAMS);
  const [file, setFile] = useState<File>();
  const statements = useQuery(useTRPC().cards.statements.queryOptions());
  // Statements arrive after the month has ended, so default to the month of the latest statement.
  const month = isMonth(params.month) ? params.month : monthOf(statements.data?.[0]?.last_date ?? thisMonth);
  return (
    <Page
      wide
      title="Company cards"
      actions={
        <FileButton
          inputLabel="Statement to import"
          accept=".csv,.tsv,.txt,.xlsx,.ofx,.qfx,.qbo,.xml"
          tone="primary"
          icon={FileUp}
          onPick={setFile}
        >
          Import a statement
        </FileButton>
      }
    >
      <div className="flex justify-between gap-3 max-sm:flex-col">
        <Segments
          label="View"
          choices={[
            ["month", "Month"],
            ["statements", "Statements"],
          ]}
          value={params.view}
          onChange={(view) => void setParams({ view })}
        />
        {params.view === "month" && <MonthPicker month={month} onChange={(to) => void setParams({ month: to })} />}
      </div>
      {params.view === "statements" ? (
        <StatementList />
      ) : (
        !statements.isPending && <MonthView key={month} month={month} />
      )}
      {file && (
        <ImportDialog
          file={file}
          onClose={() => setFile(undefined)}
          onDone={() => void setParams({ view: null, month: null })}
        />
      )}
    </Page>
  );
}
