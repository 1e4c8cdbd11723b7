declare module "tiny-inflate" {
  /** Inflates a raw DEFLATE stream into `destination`, which it returns. */
  export default function inflate<Bytes extends Uint8Array>(source: Uint8Array, destination: Bytes): Bytes;
}
