// A button can move what is under the pointer, so the second click of a double may land anywhere.

const BUTTON = ":is(.live, .live-banner, .live-stray) button:not(.copybtn)";

/** Swallow that click. Only Run may have it, which times its own presses, so that Stop always works. */
export function swallowSecondClicks() {
  /** @type {Element | null} */
  let first = null;
  /** @param {MouseEvent} event */
  const guard = (event) => {
    const button = event.target instanceof Element ? event.target.closest(BUTTON) : null;
    if (event.detail <= 1) {
      first = button;
    } else if (first && !(button === first && button.matches(".live-run"))) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  };
  addEventListener("click", guard, { capture: true });
}
