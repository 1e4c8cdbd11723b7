/** A full hash is cut to the seven digits that git shows. */
export const shortened = (id: string) => (/^[\da-f]{32,}$/i.test(id) ? id.slice(0, 7) : id);
