// Panning and zooming.
import type { Box } from "./layout.js";

export class Viewport {
  #x = 0;
  #y = 0;
  #scale = 1;
  /** The pointer has moved since it went down, so its click selects nothing. */
  dragged = false;

  constructor(
    private readonly frame: SVGSVGElement,
    private readonly content: SVGGElement,
  ) {
    frame.addEventListener("pointerdown", () => (this.dragged = false));
    frame.addEventListener("pointermove", ({ buttons, movementX, movementY, pointerId }) => {
      if (buttons !== 1 || (!this.dragged && Math.hypot(movementX, movementY) < 2)) return;
      this.dragged = true;
      frame.setPointerCapture(pointerId);
      this.#place(this.#x + movementX, this.#y + movementY, this.#scale);
    });
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      const { left, top } = frame.getBoundingClientRect();
      const speed = event.ctrlKey ? 0.01 : event.deltaMode === 0 ? 0.002 : 0.05;
      this.zoom(Math.exp(-event.deltaY * speed), event.clientX - left, event.clientY - top);
    };
    frame.addEventListener("wheel", onWheel, { passive: false });
  }

  #place(x: number, y: number, scale: number): void {
    [this.#x, this.#y, this.#scale] = [x, y, scale];
    this.content.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    // Names too small to read would only slow the drawing down.
    this.frame.classList.toggle("far", scale < 0.4);
  }

  /** The point at `x` and `y` stays where it is. */
  zoom(factor: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const ratio = Math.min(3, Math.max(0.05, this.#scale * factor)) / this.#scale;
    this.#place(x - (x - this.#x) * ratio, y - (y - this.#y) * ratio, this.#scale * ratio);
  }

  fit({ x, y, width, height }: Box): void {
    const { clientWidth, clientHeight } = this.frame;
    const scale = Math.max(0.05, Math.min(1.15, (clientWidth - 48) / width, (clientHeight - 48) / height));
    this.#place(clientWidth / 2 - (x + width / 2) * scale, clientHeight / 2 - (y + height / 2) * scale, scale);
  }

  /** Moves only if the box is out of sight, or too small to read. */
  reveal({ x, y, width, height }: Box): void {
    const { clientWidth, clientHeight } = this.frame;
    const [left, top] = [this.#x + x * this.#scale, this.#y + y * this.#scale];
    const isInSight =
      left >= 0 && top >= 0 && left + width * this.#scale <= clientWidth && top + height * this.#scale <= clientHeight;
    if (isInSight && this.#scale >= 0.4) return;
    const scale = Math.max(this.#scale, 0.8);
    this.#place(clientWidth / 2 - (x + width / 2) * scale, clientHeight / 2 - (y + height / 2) * scale, scale);
  }
}
