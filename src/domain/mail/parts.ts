// Tells a mail's receipts from decoration such as logos and banners.

export interface Picture {
  name: string;
  width: number;
  height: number;
  size: number;
  /** The image is shown inline in the mail's HTML. */
  isEmbedded: boolean;
}

const MIN_SIDE = { attached: 200, embedded: 280 };
/** A logo has flat colours, so it compresses to a small file at any dimensions. */
const MIN_BYTES = { attached: 1500, embedded: 5000 };
const BANNER_ASPECT_RATIO = 2.4;

export function isDecoration({ name, width, height, size, isEmbedded }: Picture): boolean {
  const way = isEmbedded ? "embedded" : "attached";
  return (
    Math.min(width, height) < MIN_SIDE[way] ||
    size < MIN_BYTES[way] ||
    (isEmbedded && width > BANNER_ASPECT_RATIO * height) ||
    /(?<![a-z])(?:logo|signature|signatur|banner|icon|avatar|header|footer|spacer)(?![a-z])/i.test(name)
  );
}

/** Shops attach these to every order. */
export const isSmallPrint = (name: string) =>
  /(?<![a-z])(?:agb|cgv|terms|conditions|privacy|datenschutz\w*|widerruf\w*|voorwaarden)(?![a-z])/i.test(name);

export const isBoardingPass = (name: string) => /boarding|bordkarte|embarqu|imbarco|instapkaart/i.test(name);

const MAX_ICON_SIDE = 160;

/** A portrait in a signature may be a large file, but the mail shows it small. */
export function isShownSmall(html: string, contentId = ""): boolean {
  const at = contentId ? html.indexOf(`cid:${contentId.replace(/[<>]/g, "")}`) : -1;
  const tag = at < 0 ? "" : html.slice(html.lastIndexOf("<", at), html.indexOf(">", at));
  const sides = [...tag.matchAll(/\s(?:width|height)=["']?(\d+)(?![\d%])/gi)].map(([, side]) => Number(side));
  return sides.length > 0 && Math.max(...sides) <= MAX_ICON_SIDE;
}
