// Parses DATABASE_URL as psql and Prisma do. The driver alone reads it differently.

/** The schema that the address names, as Prisma's addresses do. */
export const schemaOf = (address: string) => queryOf(address).get("schema") || "public";

// The address is not parsed whole, since one for a socket has no host and is no URL.
const queryOf = (address: string) => new URLSearchParams(/\?(.*)/.exec(address)?.[1]);

export const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** `ownOptions` come after those of the address, so that they hold whatever it says. */
export function poolOptions(address: string, ownOptions = "") {
  const query = queryOf(address);
  const searchPath =
    query.has("schema") && `-c search_path=${quoted(schemaOf(address)).replace(/[\\ ]/g, "\\$&")},public`;
  const options = [query.get("options"), searchPath, ownOptions].filter(Boolean).join(" ") || undefined;
  for (const name of ["options", "schema"]) query.delete(name);
  // The driver would check the certificate in these modes too, and so refuse a private one that psql accepts.
  const isLikePsql = ["prefer", "require"].includes(query.get("sslmode") ?? "") || query.has("sslrootcert");
  if (isLikePsql && !query.has("uselibpqcompat")) query.set("uselibpqcompat", "true");
  return {
    connectionString: address.replace(/\?.*/, "") + (query.size > 0 ? `?${query}` : ""),
    options,
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    application_name: "chitbook",
  };
}
