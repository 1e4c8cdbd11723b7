import type { Grid } from "../../model/frame.ts";
import { type Range, shareOf } from "../../model/view.ts";
import { type Band, MARGIN } from "../layout.ts";
import { channelsOf, type Theme } from "../theme.ts";

/** How far a dot at the plot's edge may reach past it. */
const BLEED = 4;

export function yOf(value: number, scale: Range, { top, height }: Band): number {
  return top + height * (1 - shareOf(scale, value));
}

/** What the painters share. Units are CSS pixels from the plot's top left. */
export class Brush {
  private readonly titles: { name: string; remark: string; y: number }[] = [];

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly theme: Theme,
    readonly width: number,
    private readonly pixelRatio: number,
    private readonly margin = MARGIN.left,
  ) {}

  /** A rectangle on whole device pixels, so that thin ones are sharp. */
  box(x: number, y: number, width: number, height: number, colour: string): void {
    this.context.fillStyle = colour;
    this.fillSnapped(x, y, width, height);
  }

  /** As `box`, in the colour that is set, since setting it for each of thousands is slow. */
  fillSnapped(x: number, y: number, width: number, height: number): void {
    this.context.fillRect(this.snap(x), this.snap(y), this.snap(width), this.snap(height));
  }

  private snap(length: number): number {
    return Math.round(length * this.pixelRatio) / this.pixelRatio;
  }

  /** Strokes the path that `trace` adds. */
  line(colour: string, width: number, trace: (path: CanvasPath) => void): void {
    const { context } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: "bevel" });
    context.beginPath();
    trace(context);
    context.stroke();
  }

  dot(x: number, y: number, radius: number): void {
    const { context } = this;
    if (radius < 1.2) {
      this.fillSnapped(x - radius, y - radius, 2 * radius, 2 * radius);
      return;
    }
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  }

  /** A triangle with its tip at (x, y). A negative size points it up. */
  arrowhead(x: number, y: number, size: number): void {
    const { context } = this;
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x - 0.65 * size, y - size);
    context.lineTo(x + 0.65 * size, y - size);
    context.fill();
  }

  /** A band's name, with an optional remark after it. */
  title(name: string, { top }: Band, remark = ""): void {
    this.titles.push({ name, remark, y: top - 10 });
  }

  /** Writes the titles last, so that no line crosses them. */
  finish(): void {
    for (const { name, remark, y } of this.titles.splice(0)) {
      const used = this.text(`${name}  `, 0, y, this.width, { weight: 600, size: 12, colour: this.theme.ink });
      if (remark) this.text(remark, used, y, this.width - used);
    }
  }

  /** A label in the margin. */
  tick(label: string, y: number): void {
    this.text(label, -8, y, this.margin - 10, { align: "right" });
  }

  /** Paints within the plot's width. */
  clipped(paint: () => void, bleed = BLEED): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(-bleed, 0, this.width + 2 * bleed, context.canvas.height);
    context.clip();
    paint();
    context.restore();
  }

  /** Stretches a grid over a band, in one colour for cells above 0 and another for those below. */
  shade(grid: Grid, band: Band, above: string, below = above): void {
    const [positive, negative] = [this.channelsOf(above), this.channelsOf(below)];
    this.stretch(grid, band, (cell) => [...(cell > 0 ? positive : negative), 2 * Math.abs(cell)]);
  }

  /** Stretches a grid of class colours over a band. */
  mosaic(grid: Grid, band: Band): void {
    this.stretch(grid, band, (cell) => [...this.channelsOf(this.theme.classes[cell] as string), 255]);
  }

  private stretch({ width, height, cells }: Grid, band: Band, pixelOf: (cell: number) => number[]): void {
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const known: number[] = [];
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at] as number;
      known[cell + 128] ??= new Uint32Array(new Uint8Array(pixelOf(cell)).buffer)[0] as number;
      pixels[at] = known[cell + 128] as number;
    }
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    this.context.imageSmoothingEnabled = false;
    this.context.drawImage(canvas, 0, band.top, this.width, band.height);
  }

  /** Takes up a lettering, and returns the width of some text in it. */
  measure(text: string, { weight = 400, size = 11, align = "left" }: Lettering): number {
    const font = `${weight} ${size}px ${this.theme.family}`;
    return Object.assign(this.context, { font, textAlign: align, textBaseline: "middle" }).measureText(text).width;
  }

  /** Returns the width taken. */
  text(text: string, x: number, y: number, room: number, style: Lettering = {}): number {
    const { context, theme } = this;
    const { colour = theme.muted, align = "left" } = style;
    const shown = this.measure(text, style) <= room ? text : this.shortened(text, room);
    const { width } = context.measureText(shown);
    if (align === "left") this.box(x - 1, y - 7, width + 2, 14, theme.surface);
    context.fillStyle = colour;
    context.fillText(shown, x, y);
    return width;
  }

  /** Drops the middle, since names that start alike often differ at the end. */
  private shortened(text: string, room: number): string {
    const fits = (shown: string) => this.context.measureText(shown).width <= room;
    const cut = (kept: number) => `${text.slice(0, Math.ceil(kept * 0.6))}…${text.slice(-Math.ceil(kept * 0.4))}`;
    let kept = Math.min(text.length - 2, Math.floor(room / 4));
    while (kept > 1 && !fits(cut(kept))) kept = Math.floor(kept * 0.9);
    return cut(Math.max(kept, 1));
  }

  /** Red, green and blue. The canvas writes any opaque colour back as #rrggbb. */
  private channelsOf(colour: string): number[] {
    this.context.fillStyle = colour;
    return channelsOf(this.context.fillStyle);
  }
}

interface Lettering {
  weight?: number;
  size?: number;
  colour?: string;
  align?: CanvasTextAlign;
}
