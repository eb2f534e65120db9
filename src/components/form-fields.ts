import type { ChangeEvent } from "react";
import { useViewer } from "@/client/viewer";
import type { FieldErrors } from "@/domain/errors/errors";
import { useLocale } from "@/ui/locale";
import type { ClaimTexts, FormContext, TextName } from "./claim-texts";

export interface FieldsProps {
  texts: ClaimTexts;
  errors: FieldErrors;
  onChange: (change: Partial<ClaimTexts>) => void;
}

/** Returns a function that builds the input props for a named field. */
export const binder =
  ({ texts, errors, onChange }: FieldsProps) =>
  (name: TextName) => ({
    name,
    value: texts[name],
    error: errors[name],
    autoComplete: "off",
    onChange: (event: ChangeEvent<{ value: string }>) => onChange({ [name]: event.target.value }),
  });

/** The company's options, plus the current value even if it is not one of them. */
export const choices = (offered: string[], chosen: string) => [...new Set([...offered, chosen])].filter(Boolean);

export const useFormContext = (): FormContext => ({ locale: useLocale(), homeCurrency: useViewer().homeCurrency });
