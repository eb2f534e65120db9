const ENDS_IN_LOCAL_PART = /[a-z0-9][.'_%+-]?$/i;
const CONTINUES_DOMAIN = /^[.-]?[a-z0-9]/i;

/** Replaces a whole e-mail address only: `an@example.com` is also the end of `jan@example.com`. */
export const replaceAddress = (text: string, address: string, replacement: string) =>
  text.replaceAll(address, (found, at: number) => {
    const before = text.slice(Math.max(0, at - 2), at);
    const after = text.slice(at + found.length, at + found.length + 2);
    return ENDS_IN_LOCAL_PART.test(before) || CONTINUES_DOMAIN.test(after) ? found : replacement;
  });
