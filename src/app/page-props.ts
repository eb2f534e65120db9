export interface PageProps {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export async function paramOf({ searchParams }: PageProps, name: string): Promise<string | undefined> {
  return [(await searchParams)[name]].flat()[0];
}
