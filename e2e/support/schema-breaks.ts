const optionsOf = (schema) =>
  schema.anyOf ??
  schema.oneOf ??
  (Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : null);

const TIGHTER = { maxLength: Math.max, maxItems: Math.max, maximum: Math.max, minLength: Math.min, minimum: Math.min };

/**
 * Where a JSON schema would break a program that was written against its released form.
 * An input may take more than it did. An answer may gain fields and enum values, but no other type.
 */
export function breaksOf(released, now, isInput, at = "") {
  if (!now) return [`${at} is gone`];
  const [was, is] = [optionsOf(released), optionsOf(now)];
  if (was || is) {
    const fits = (one, other) => breaksOf(one, other, isInput).length === 0;
    const [before, after] = [was ?? [released], is ?? [now]];
    const isKept = before.every((one) => after.some((other) => fits(one, other)));
    return isKept && (isInput || after.length === before.length) ? [] : [`${at} has changed its types`];
  }
  if (released.type !== now.type && !(isInput && now.type === undefined)) return [`${at} has changed its type`];

  const [needs, gives] = isInput ? [now, released] : [released, now];
  const tightened = Object.entries(isInput ? TIGHTER : {}).filter(
    ([limit, looser]) => limit in now && looser(released[limit], now[limit]) !== now[limit],
  );
  return [
    ...(released.enum ?? []).filter((value) => now.enum?.includes(value) === false).map((one) => `${at} lost ${one}`),
    ...(needs.required ?? []).filter((name) => !gives.required?.includes(name)).map((one) => `${at} requires ${one}`),
    ...tightened.map(([limit]) => `${at} has a tighter ${limit}`),
    ...Object.entries(released.properties ?? {}).flatMap(([name, schema]) =>
      breaksOf(schema, now.properties?.[name], isInput, `${at}.${name}`),
    ),
    ...["items", "additionalProperties"]
      .filter((part) => typeof released[part] === "object")
      .flatMap((part) => breaksOf(released[part], now[part], isInput, `${at}[]`)),
  ];
}
