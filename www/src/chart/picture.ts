// Charts as PNG pictures, equally sharp whatever the screen.
import uPlot from "uplot";
import { breathe } from "../dom.ts";
import type { Frame } from "../model/frame.ts";
import type { Calendar } from "../model/source.ts";
import { MARGIN } from "./layout.ts";
import { headingOf } from "./pane.ts";
import { Plot } from "./plot.ts";
import type { Theme } from "./theme.ts";

export const PICTURE_WIDTH = 1040;
const PIXEL_RATIO = 2;
const [LINE, PADDING, SWATCH] = [22, 18, 7];

interface Scene {
  calendar: Calendar | null;
  theme: Theme;
}

/** A frame alone, on a clear ground. */
export async function drawFrame(frame: Frame, scene: Scene): Promise<HTMLCanvasElement> {
  await breathe();
  const plot = new Plot({ ...scene, zoom: PIXEL_RATIO / uPlot.pxRatio });
  plot.show(frame, PICTURE_WIDTH);
  const { canvas } = plot.uplot.ctx;
  plot.uplot.destroy();
  await breathe();
  return canvas;
}

/** Frames one above another, under a title and some sentences, and over a key to the colours. */
export async function picture(title: string, sentences: string[], frames: Frame[], scene: Scene): Promise<Blob> {
  const { theme } = scene;
  const canvas = new OffscreenCanvas(PIXEL_RATIO * PICTURE_WIDTH, 1);
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  const room = PICTURE_WIDTH - MARGIN.left - MARGIN.right;
  context.font = `14px ${theme.family}`;
  const lines = sentences.flatMap((sentence) => wrap(sentence, (line) => context.measureText(line).width <= room));
  const plots = [];
  for (const frame of frames) plots.push({ frame, image: await drawFrame(frame, scene) });
  const isCompared = frames.some(({ method }) => method !== frames[0]?.method);
  const text = 2 * PADDING + LINE * (2 + lines.length + (isCompared ? frames.length : 0));
  canvas.height = plots.reduce((height, { image }) => height + image.height, PIXEL_RATIO * text);

  context.fillStyle = theme.surface;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(PIXEL_RATIO, PIXEL_RATIO);
  let y = PADDING;
  const write = (line: string, font: string, colour = theme.ink) => {
    Object.assign(context, { fillStyle: colour, font: `${font} ${theme.family}`, textBaseline: "top" });
    context.fillText(line, MARGIN.left, y, room);
    y += LINE;
    return MARGIN.left + context.measureText(line).width;
  };
  write(title, "600 16px");
  for (const line of lines) write(line, "14px");
  for (const { frame, image } of plots) {
    if (isCompared) write(headingOf(frame), "600 13px");
    context.drawImage(image, 0, y, PICTURE_WIDTH, image.height / PIXEL_RATIO);
    y += image.height / PIXEL_RATIO;
    await breathe();
  }

  const legend = frames[0]?.style === "line" ? [] : (frames[0]?.legend ?? []);
  const end = legend.length > 0 ? write("Colours are classes of similar points  ", "12px", theme.muted) : 0;
  for (const [nth, { colour }] of legend.entries()) {
    context.fillStyle = theme.classes[colour] as string;
    context.fillRect(end + nth * SWATCH, y - LINE + 2, SWATCH, 9);
  }
  return canvas.convertToBlob();
}

function wrap(text: string, fits: (line: string) => boolean): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
