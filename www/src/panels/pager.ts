// Previous and Next, under a list that is shown a page at a time.
import { button, element, fill } from "../dom.ts";
import { formatWhole } from "../model/format.ts";

interface Paging {
  /** From 0. */
  page: number;
  size: number;
  total: number;
}

export function showPage(pager: HTMLElement, { page, size, total }: Paging, turnTo: (page: number) => void): void {
  const [first, end] = [page * size, Math.min(total, (page + 1) * size)];
  const turn = (name: string, pages: number, disabled: boolean) =>
    Object.assign(
      button(name, () => turnTo(page + pages)),
      { name, disabled },
    );
  const range = element("span", {}, `${formatWhole(first + 1)} to ${formatWhole(end)} of ${formatWhole(total)}`);
  fill(pager, range, turn("Previous", -1, first === 0), turn("Next", 1, end === total));
  pager.hidden = total <= size;
}
