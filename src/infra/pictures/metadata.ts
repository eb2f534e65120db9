import readExif from "exif-reader";
import type { FileMetadata } from "@/domain/expenses/expense";
import { Pdf } from "./pdf";
import { damaged, openImage, withHeic, renderXmlInvoice, type SourceFile } from "./picture";

const textOf = (value: unknown) =>
  (typeof value === "string" &&
    value
      .replace(/\p{Cc}/gu, " ")
      .trim()
      .slice(0, 300)) ||
  null;

/** Parses a PDF date such as "D:20260227093000+01'00'". Everything after the year is optional. */
function pdfDate(written: string): string | null {
  const [, year, month = "01", day = "01", hour, minute = "00", second = "00", sign, zoneHour, zoneMinute = "00"] =
    /^(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:([Z+-])(\d\d)?'?(\d\d)?)?/.exec(written) ?? [];
  if (!year) return null;
  const zone = sign === "Z" ? "Z" : zoneHour ? `${sign}${zoneHour}:${zoneMinute}` : "";
  return `${year}-${month}-${day}${hour ? `T${hour}:${minute}:${second}${zone}` : ""}`;
}

const pdfMetadata = (pdf: Pdf): FileMetadata => ({
  ...pdf.withPage(1, (_, { width, height }) => ({ width: Math.round(width), height: Math.round(height) })),
  pages: pdf.pages,
  created: pdfDate(pdf.property("CreationDate")),
  producer: textOf(pdf.property("Producer")) ?? textOf(pdf.property("Creator")),
  title: textOf(pdf.property("Title")),
});

function tagsOf(exif: Buffer | undefined) {
  try {
    return exif && readExif(exif);
  } catch {
    return undefined; // Editors often leave corrupt EXIF in an otherwise valid image.
  }
}

/** Reads only an allowlist of tags, so that a GPS location can never leak. */
function exifMetadata(exif: Buffer | undefined): Pick<FileMetadata, "created" | "producer" | "title"> {
  const { Image: image, Photo: photo } = tagsOf(exif) ?? {};
  // The library parses the camera's local time as if it were UTC.
  const taken: unknown = photo?.DateTimeOriginal ?? photo?.DateTimeDigitized ?? image?.DateTime;
  const offset = /^[+-]\d\d:\d\d$/.exec(textOf(photo?.OffsetTimeOriginal) ?? "")?.[0] ?? "";
  const make = textOf(image?.Make);
  const model = textOf(image?.Model);
  const camera = make && model?.toLowerCase().startsWith(make.toLowerCase()) ? model : [make, model].join(" ");
  return {
    created: taken instanceof Date && taken.getTime() > 0 ? taken.toISOString().slice(0, 19) + offset : null,
    producer: textOf(camera) ?? textOf(image?.Software),
    title: textOf(image?.ImageDescription),
  };
}

export async function metadataOf(file: SourceFile): Promise<FileMetadata> {
  const { bytes } = file;
  if (file.type === "application/pdf") return Pdf.open(bytes, pdfMetadata);
  if (file.type === "application/xml")
    return { ...(await metadataOf(await renderXmlInvoice(file))), created: null, producer: null };
  if (file.type === "image/heic") {
    const size = await withHeic(bytes, ({ width, height }) => ({ width, height }));
    const header = await openImage(bytes)
      .metadata()
      .catch(() => undefined);
    return { ...size, pages: 1, ...exifMetadata(header?.exif) };
  }
  const header = await openImage(bytes).metadata().catch(damaged);
  return { ...header.autoOrient, pages: 1, ...exifMetadata(header.exif) };
}
