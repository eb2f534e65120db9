import type { WrappedPdfiumModule } from "@embedpdf/pdfium";

const FREE_TEXT = 3;
const WIDGET = 20;
const HELVETICA = 4;
const BACKGROUND = 0;
const AS_ON_SCREEN = 0;

/** Many programs store only a value, and leave its look to the viewer. */
function forEachWithoutLook(
  api: WrappedPdfiumModule,
  page: number,
  kind: number,
  give: (annotation: number) => void,
): void {
  for (let index = 0; index < api.FPDFPage_GetAnnotCount(page); index++) {
    const annotation = api.FPDFPage_GetAnnot(page, index);
    if (api.FPDFAnnot_GetSubtype(annotation) === kind && !api.FPDFAnnot_HasKey(annotation, "AP")) give(annotation);
    api.FPDFPage_CloseAnnot(annotation);
  }
}

/** Makes form fields and annotations a part of the page, in memory, so that they are drawn and read with the rest. */
export function flatten(api: WrappedPdfiumModule, document: number, page: number): void {
  if (api.FPDFPage_GetAnnotCount(page) === 0) return;
  forEachWithoutLook(api, page, FREE_TEXT, (note) => {
    // Some name no font, or a black ground for black text.
    api.EPDFAnnot_ClearColor(note, BACKGROUND);
    api.EPDFAnnot_SetDefaultAppearance(note, HELVETICA, 10, 0, 0, 0);
    api.EPDFAnnot_GenerateAppearance(note);
  });
  // Loading the page as a form gives most other kinds their look.
  const info = api.PDFiumExt_OpenFormFillInfo();
  const form = api.PDFiumExt_InitFormFillEnvironment(document, info);
  api.FORM_OnAfterLoadPage(page, form);
  forEachWithoutLook(api, page, WIDGET, (field) => api.EPDFAnnot_GenerateFormFieldAP(field));
  api.FORM_OnBeforeClosePage(page, form);
  api.PDFiumExt_ExitFormFillEnvironment(form);
  api.PDFiumExt_CloseFormFillInfo(info);
  api.FPDFPage_Flatten(page, AS_ON_SCREEN);
}
