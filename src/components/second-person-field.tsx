import { CheckField } from "@/ui/field";

export const SecondPersonField = ({ isOn }: { isOn: boolean }) => (
  <CheckField
    label="Require a second person"
    name="require_second_person"
    defaultChecked={isOn}
    hint="Whoever entered an expense or raised its amount cannot approve it. This needs two people who review."
  />
);
