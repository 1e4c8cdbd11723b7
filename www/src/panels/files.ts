// Taking the user's own data: chosen, dropped or pasted.
import { openFile, openText } from "../app/sources.ts";
import { button, byId } from "../dom.ts";
import { showAside } from "./notices.ts";

export function mountFiles(): void {
  byId("limit").textContent = `${import.meta.env.MAX_FILE_MIB}\u00a0MiB`;
  listenForChoice();
  listenForDrop();
  listenForPaste();
}

/** Opens the first of some files, and keeps each of them a click away. */
function openFirst(files: File[]): void {
  if (!files[0]) return;
  void openFile(files[0]);
  const buttons = files.map((file) => button(file.name, () => openFile(file)));
  showAside(files.length > 1 && `You gave ${files.length} files, and the page shows one at a time.`, ...buttons);
}

function listenForChoice(): void {
  const input = byId<HTMLInputElement>("file");
  byId("choose").onclick = () => input.click();
  input.onchange = () => {
    openFirst([...(input.files ?? [])]);
    // Otherwise choosing the same file again would do nothing.
    input.value = "";
  };
}

function listenForDrop(): void {
  const veil = byId("veil");
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.addEventListener("dragleave", () => {
    veil.hidden = true;
  });
  document.addEventListener("drop", (event) => {
    veil.hidden = true;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) event.preventDefault();
    openFirst(files);
  });
}

/** Pasting works anywhere. The dialog is for phones, and for those who look for a button. */
function listenForPaste(): void {
  const dialog = byId<HTMLDialogElement>("paste-dialog");
  const typed = byId<HTMLTextAreaElement>("paste-text");
  byId("paste").onclick = () => dialog.showModal();
  byId("paste-close").onclick = () => dialog.close();
  byId("paste-open").onclick = () => {
    dialog.close();
    void openText(typed.value);
  };
  document.addEventListener("paste", (event) => {
    if (event.target instanceof HTMLInputElement && /text|number/.test(event.target.type)) return;
    const text = event.clipboardData?.getData("text/plain");
    // Copied cells come with a picture of themselves, and a copied file with its name.
    const files = [...(event.clipboardData?.files ?? [])].filter(({ type }) => !type.startsWith("image/"));
    if (files.length > 0) openFirst(files);
    else if (text?.trim()) void openText(text);
    else return;
    event.preventDefault();
    dialog.close();
  });
}
