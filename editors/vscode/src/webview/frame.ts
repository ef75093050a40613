// The frame round a picture. A picture that does not fit is scrolled, and shrinks only on request.

import { button, html } from "./dom";

const ZOOM_STEP = 1.25;
const [SMALLEST, LARGEST] = [0.1, 4];
/** The selected node is kept this far from the frame's edge. */
const MARGIN = 24;

/** A redraw replaces its elements, so the scale and the place are kept here. */
export class Frame {
  private element = html("div");
  private picture: SVGSVGElement | undefined;
  private scale = 1;
  private place = { left: 0, top: 0 };
  /** Where the selected node was when it was last brought into sight. */
  private revealed: string | undefined;

  around(picture: SVGSVGElement): HTMLElement {
    const element = (this.element = html("div", { class: "frame" }, picture));
    this.picture = picture;
    this.resize();
    element.addEventListener("scroll", () => {
      if (element.isConnected) this.place = { left: element.scrollLeft, top: element.scrollTop };
    });
    const zoomByWheel = (event: WheelEvent): void => {
      // A pinch on a touchpad comes as this too.
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomTo(this.scale * ZOOM_STEP ** (-event.deltaY / 100));
    };
    element.addEventListener("wheel", zoomByWheel, { passive: false });
    return element;
  }

  buttons(): HTMLElement[] {
    const zoom = (label: string, sign: string, factor: number): HTMLElement =>
      button({ "aria-label": label, title: label }, () => this.zoomTo(this.scale * factor), sign);
    return [
      zoom("Zoom out", "−", 1 / ZOOM_STEP),
      zoom("Zoom in", "+", ZOOM_STEP),
      button({ title: "Show the whole picture" }, () => this.fit(), "Fit"),
      button({ title: "Go back to the normal size" }, () => this.zoomTo(1), "100%"),
    ];
  }

  /** Call it once the frame is on the page. It scrolls back, and on to a newly selected node. */
  settle(): void {
    this.element.scrollTo(this.place);
    const node = this.element.querySelector<SVGGElement>(".selected");
    if (!node?.isConnected) return;
    const { x, y } = node.getBBox();
    if (this.revealed === `${x} ${y}`) return;
    this.revealed = `${x} ${y}`;
    const [box, edge] = [node.getBoundingClientRect(), this.element.getBoundingClientRect()];
    const overhang = (start: number, end: number, room: number): number =>
      start < MARGIN || end > room - MARGIN ? (start + end - room) / 2 : 0;
    this.element.scrollBy(
      overhang(box.left - edge.left, box.right - edge.left, this.element.clientWidth),
      overhang(box.top - edge.top, box.bottom - edge.top, this.element.clientHeight),
    );
    this.place = { left: this.element.scrollLeft, top: this.element.scrollTop };
  }

  private resize(): void {
    this.picture?.setAttribute("width", String(this.picture.viewBox.baseVal.width * this.scale));
  }

  /** What is in the middle of the frame stays there. */
  private zoomTo(scale: number): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.element;
    const old = this.scale;
    this.scale = Math.min(LARGEST, Math.max(SMALLEST, scale));
    this.resize();
    const moved = (start: number, room: number): number =>
      ((start + room / 2) * this.scale) / old - room / 2;
    this.element.scrollTo(moved(scrollLeft, clientWidth), moved(scrollTop, clientHeight));
  }

  private fit(): void {
    if (!this.picture) return;
    const { width, height } = this.picture.viewBox.baseVal;
    const { maxHeight } = getComputedStyle(this.element);
    const [across, down] = [
      this.element.closest("main")?.clientWidth ?? width,
      parseFloat(maxHeight),
    ];
    this.zoomTo(Math.min(1, (across - MARGIN) / width, (down - MARGIN) / height));
  }
}
