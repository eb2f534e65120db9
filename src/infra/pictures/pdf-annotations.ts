import type { WrappedPdfiumModule } from "@embedpdf/pdfium";

const FREE_TEXT = 3;
const WIDGET = 20;
const HELVETICA = 4;
const BACKGROUND = 0;
const AS_ON_SCREEN = 0;

/** Visits annotations that have no appearance stream (AP). Many programs store only a value for the viewer to draw. */
function forEachWithoutAppearance(
  api: WrappedPdfiumModule,
  page: number,
  kind: number,
  visit: (annotation: number) => void,
): void {
  for (let index = 0; index < api.FPDFPage_GetAnnotCount(page); index++) {
    const annotation = api.FPDFPage_GetAnnot(page, index);
    if (api.FPDFAnnot_GetSubtype(annotation) === kind && !api.FPDFAnnot_HasKey(annotation, "AP")) visit(annotation);
    api.FPDFPage_CloseAnnot(annotation);
  }
}

/** Flattens form fields and annotations into the page, in memory, so that rendering and text extraction see them. */
export function flatten(api: WrappedPdfiumModule, document: number, page: number): void {
  if (api.FPDFPage_GetAnnotCount(page) === 0) return;
  forEachWithoutAppearance(api, page, FREE_TEXT, (note) => {
    // Reset the style: some notes specify no font, or black text on a black background.
    api.EPDFAnnot_ClearColor(note, BACKGROUND);
    api.EPDFAnnot_SetDefaultAppearance(note, HELVETICA, 10, 0, 0, 0);
    api.EPDFAnnot_GenerateAppearance(note);
  });
  // Loading the page in a form-fill environment generates appearances for most other annotation types.
  const info = api.PDFiumExt_OpenFormFillInfo();
  const form = api.PDFiumExt_InitFormFillEnvironment(document, info);
  api.FORM_OnAfterLoadPage(page, form);
  forEachWithoutAppearance(api, page, WIDGET, (field) => api.EPDFAnnot_GenerateFormFieldAP(field));
  api.FORM_OnBeforeClosePage(page, form);
  api.PDFiumExt_ExitFormFillEnvironment(form);
  api.PDFiumExt_CloseFormFillInfo(info);
  api.FPDFPage_Flatten(page, AS_ON_SCREEN);
}
