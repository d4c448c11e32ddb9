// Keeps what is written on a map apart: a badge steps aside, and a name changes sides or waits.
(() => {
  const { element } = plrp;
  const GOLDEN_ANGLE = 2.39996;
  const LONGEST_SPIRAL = 60;
  /** More numbers than this would be a tangle of hairlines, so they wait for a closer look. */
  const MOST_DISPLACED = 12;
  /** Between a name and its mark, as in map.css. */
  const GAP = 3;

  /** A name for the element that it is put in. The weighty ones choose their side first. */
  plrp.name = (text, weighty) => element("span", `plrp-name${weighty ? " plrp-weighty" : ""}`, text);

  /** A badge that steps aside where it would cover another, and a hairline then leads back. */
  plrp.pin = (latlng, face, options) => plrp.badge(latlng, "plrp-pin", [face], options);

  plrp.keepApart = (map) => {
    let due = 0;
    // The marks move on the same events, so this waits for them.
    map.on("layeradd moveend viewreset resize captionchange", () => {
      due ||= requestAnimationFrame(() => {
        due = 0;
        arrange(map.getContainer());
      });
    });
  };

  /** All is measured before anything is moved, since the browser would lay out each move. */
  function arrange(container) {
    const all = (selector) => [...container.querySelectorAll(selector)];
    const measure = (each) => each.getBoundingClientRect();
    const pins = (face) =>
      all(`.plrp-pin:has(${face})`).map((pin) => ({ pin, at: measure(pin), size: measure(pin.firstChild) }));
    const [depots, stops] = [pins(".plrp-depot"), pins(".plrp-stop")];
    const names = [...all(".plrp-weighty"), ...all(".plrp-name:not(.plrp-weighty)")].map((name) => ({
      name,
      size: measure(name),
      mark: measure(name.parentNode),
    }));
    const captions = all(".leaflet-control, .plrp-only").map(measure);
    const sites = all(".leaflet-marker-pane :is(.plrp-face, .plrp-spot)").map(measure);
    const frame = measure(container);

    const taken = [];
    const moved = new Map(depots.map((each) => [each.pin.firstChild, place(each, taken, LONGEST_SPIRAL)]));
    const label = ({ name, size, mark }) => {
      const spots = Object.entries(sides(moved.get(name.parentNode) ?? mark, size));
      const clearOf = (others) => spots.find(([, box]) => within(box, frame) && isFree(box, others));
      const weighty = name.classList.contains("plrp-weighty");
      const [side, box] =
        clearOf([...taken, ...captions, ...sites]) ?? (weighty && clearOf([...taken, ...captions]) || []);
      name.classList.toggle("plrp-covered", !side);
      if (side) taken.push(box), (name.dataset.side = side);
    };
    names.forEach(label);
    const crowded = stops.filter((each) => !place(each, taken, 0));
    if (crowded.length <= MOST_DISPLACED) crowded.forEach((each) => place(each, taken, LONGEST_SPIRAL));
  }

  /** Move a pin to the first free place on a spiral round its point, which then counts as taken. */
  function place({ pin, at, size }, taken, steps) {
    for (let step = 0; step <= steps; step++) {
      const [reach, angle] = [8 * Math.sqrt(step), GOLDEN_ANGLE * step];
      const [dx, dy] = [reach * Math.cos(angle), reach * Math.sin(angle)];
      const box = boxAt(at.left + dx, at.top + dy, size);
      if (!isFree(box, taken)) continue;
      pin.style.cssText = `--dx: ${dx}px; --dy: ${dy}px; --reach: ${reach}px; --angle: ${angle}rad`;
      pin.classList.remove("plrp-covered");
      taken.push(box);
      return box;
    }
    pin.classList.toggle("plrp-covered", pin.firstChild.matches(".plrp-stop"));
  }

  function sides({ left, right, top, bottom }, size) {
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const [across, down] = [size.width / 2 + GAP, size.height / 2 + GAP];
    return {
      below: boxAt(x, bottom + down, size),
      above: boxAt(x, top - down, size),
      right: boxAt(right + across, y, size),
      left: boxAt(left - across, y, size),
    };
  }

  const boxAt = (x, y, { width, height }) => new DOMRect(x - width / 2, y - height / 2, width, height);
  const within = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
  const isFree = (a, others) =>
    !others.some((b) => a.left < b.right + 1 && b.left < a.right + 1 && a.top < b.bottom + 1 && b.top < a.bottom + 1);
})();
