// Taking the user's own data: chosen, dropped or pasted.
import { openFile, openText } from "../app/sources.ts";
import { byId } from "../dom.ts";

export function mountFiles(): void {
  byId("limit").textContent = `${import.meta.env.MAX_FILE_MIB}\u00a0MiB`;
  listenForChoice();
  listenForDrop();
  listenForPaste();
}

function listenForChoice(): void {
  const input = byId<HTMLInputElement>("file");
  byId("choose").onclick = () => input.click();
  input.onchange = () => {
    if (input.files?.[0]) void openFile(input.files[0]);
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
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void openFile(file);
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
    const [text, file] = [event.clipboardData?.getData("text/plain"), event.clipboardData?.files[0]];
    // Copied cells come with a picture of themselves, and a copied file with its name.
    if (file && !file.type.startsWith("image/")) void openFile(file);
    else if (text?.trim()) void openText(text);
    else return;
    event.preventDefault();
    dialog.close();
  });
}
