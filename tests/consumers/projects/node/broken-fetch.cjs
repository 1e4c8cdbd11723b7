globalThis.fetch = () => {
  throw new Error("fetch was called");
};
