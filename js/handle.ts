/** Owns an object in wasm memory. One that is never freed is released some time after it is garbage collected. */
export class Handle<Core extends { free(): void }> {
  constructor(private core: Core | undefined) {}

  get(): Core {
    if (!this.core) throw new TypeError("this object cannot be used after free()");
    return this.core;
  }

  free(): void {
    this.core?.free();
    this.core = undefined;
  }
}
