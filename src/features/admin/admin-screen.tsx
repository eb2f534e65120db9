"use client";

import { parseAsStringLiteral, useQueryState } from "nuqs";
import { FirstSteps } from "@/components/first-steps";
import { Page } from "@/ui/page";
import { Segments } from "@/ui/segments";
import { AuditTab } from "./audit-tab";
import { CompanyTab } from "./company-tab";
import { JobsTab } from "./jobs-tab";
import { KeysTab } from "./keys-tab";
import { PeopleTab } from "./people-tab";
import { PolicyTab } from "./policy-tab";
import { RejectedMail } from "./turned-away";

const TABS = {
  people: { title: "People", Tab: PeopleTab },
  company: { title: "Company", Tab: CompanyTab },
  policy: { title: "Policy", Tab: PolicyTab },
  keys: { title: "Keys", Tab: KeysTab },
  jobs: { title: "Jobs", Tab: JobsTab },
  audit: { title: "Audit", Tab: AuditTab },
};
const NAMES = Object.keys(TABS) as (keyof typeof TABS)[];

export function AdminScreen() {
  const [name, setName] = useQueryState("tab", parseAsStringLiteral(NAMES).withDefault("people"));
  const { Tab } = TABS[name];
  return (
    <Page title="Admin">
      <FirstSteps isOpen={name === "people"} />
      <Segments
        label="Section"
        choices={NAMES.map((tab) => [tab, TABS[tab].title])}
        value={name}
        onChange={(tab) => void setName(tab)}
      />
      <Tab />
      {name === "jobs" && <RejectedMail />}
    </Page>
  );
}
