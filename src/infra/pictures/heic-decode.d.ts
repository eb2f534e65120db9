// The published types lack `width`, `height` and `dispose`.
declare module "heic-decode" {
  export interface HeicImage {
    width: number;
    height: number;
    decode(): Promise<{ data: Uint8ClampedArray }>;
  }
  const heic: { all(input: { buffer: Uint8Array }): Promise<HeicImage[] & { dispose(): void }> };
  export default heic;
}
