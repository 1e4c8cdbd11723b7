// The chart as a PNG, with its title, headings and classes.
import uPlot from "uplot";
import { MARGIN } from "./layout.ts";
import type { Pane } from "./pane.ts";

const [HEAD, FOOT] = [64, 32];

export async function picture(title: string, panes: Pane[]): Promise<Blob> {
  const [first] = panes;
  if (!first) throw new Error("There is no chart yet.");
  const { plot, theme } = first;
  const [width, height] = [plot.width * panes.length, HEAD + plot.height + FOOT];
  const canvas = new OffscreenCanvas(width * uPlot.pxRatio, height * uPlot.pxRatio);
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  const write = (text: string, x: number, y: number, colour = theme.muted, font = "12px") => {
    Object.assign(context, { fillStyle: colour, font: `${font} ${theme.family}` });
    context.fillText(text, x, y);
    return context.measureText(text).width;
  };

  context.scale(uPlot.pxRatio, uPlot.pxRatio);
  context.fillStyle = theme.surface;
  context.fillRect(0, 0, width, height);
  write(title, MARGIN.left, 30, theme.ink, "600 16px");
  for (const pane of panes) {
    write(pane.heading, MARGIN.left, 52);
    context.drawImage(pane.plot.ctx.canvas, 0, HEAD, plot.width, plot.height);
    const classes = pane.frame?.legend.classes ?? [];
    const baseline = height - FOOT / 2;
    let x = MARGIN.left + (classes.length > 0 ? write("Classes", MARGIN.left, baseline) : 0);
    for (const { id, colour } of classes) {
      x += write("  ● ", x, baseline, theme.classes[colour]);
      x += write(String(id), x, baseline);
    }
    context.translate(plot.width, 0);
  }
  return canvas.convertToBlob();
}
