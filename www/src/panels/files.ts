// Taking the user's own data: chosen, dropped or pasted.
import { openFile, openRuns, openText } from "../app/sources.ts";
import { button, byId } from "../dom.ts";
import { showAside } from "./notices.ts";

export function mountFiles(): void {
  byId("limit").textContent = `${import.meta.env.MAX_FILE_MIB}\u00a0MiB`;
  listenForChoice("choose", "file");
  listenForChoice("choose-folder", "folder");
  listenForDrop();
  listenForPaste();
}

/** A file, with its path within the folder that was given. */
interface Given {
  name: string;
  content: File;
}

const MOST_BUTTONS = 12;

const given = (file: File): Given => ({
  name: file.webkitRelativePath.replace(/^[^/]*\//, "") || file.name,
  content: file,
});

/** Opens some files together if each is a run. Otherwise it opens the first, and keeps the others a click away. */
async function openAll(all: Given[]): Promise<void> {
  const files = all.filter(({ name }) => all.length === 1 || !/(^|\/)\./.test(name));
  const [first] = files;
  if (!first) return;
  showAside(false);
  if (files.length > 1 && (await openRuns(files))) return;
  void openFile(first.content);
  const buttons = files.slice(0, MOST_BUTTONS).map(({ name, content }) => button(name, () => openFile(content)));
  showAside(files.length > 1 && `You gave ${files.length} files, and the page shows one at a time.`, ...buttons);
}

/** The files of what was dropped, at any depth. */
async function filesIn(entry: FileSystemEntry): Promise<Given[]> {
  if (entry.isFile) {
    const content = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ name: entry.fullPath.replace(/^\/([^/]*\/)?/, ""), content }];
  }
  const [reader, files] = [(entry as FileSystemDirectoryEntry).createReader(), [] as Given[]];
  // A folder's entries come a hundred at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    files.push(...(await Promise.all(entries.map(filesIn))).flat());
  }
}

function listenForChoice(buttonId: string, inputId: string): void {
  const input = byId<HTMLInputElement>(inputId);
  byId(buttonId).onclick = () => input.click();
  input.onchange = () => {
    void openAll([...(input.files ?? [])].map(given));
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
  document.addEventListener("drop", async (event) => {
    veil.hidden = true;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) event.preventDefault();
    const entries = [...(event.dataTransfer?.items ?? [])].flatMap((item) => item.webkitGetAsEntry() ?? []);
    const hasFolder = entries.some(({ isDirectory }) => isDirectory);
    void openAll(hasFolder ? (await Promise.all(entries.map(filesIn))).flat() : files.map(given));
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
    if (files.length > 0) void openAll(files.map(given));
    else if (text?.trim()) void openText(text);
    else return;
    event.preventDefault();
    dialog.close();
  });
}
