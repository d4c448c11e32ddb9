// The boxes in a map's corners: its legend and its notices.
(() => {
  const { element, NARROW } = plrp;

  /** Keeps clicks and the wheel in a box from the map beneath it. */
  plrp.shielded = (box) => {
    L.DomEvent.disableClickPropagation(box).disableScrollPropagation(box);
    return box;
  };

  /** A box in a corner of the map. It is a layer, so that it leaves the map with its group. */
  plrp.corner = (position, box) => {
    const control = Object.assign(L.control({ position }), { onAdd: () => plrp.shielded(box) });
    return plrp.hook((map) => control.addTo(map), () => control.remove());
  };

  /** As `corner`, for a box that its own style places. */
  plrp.overlay = (box) => plrp.hook((map) => map.getContainer().append(plrp.shielded(box)), () => box.remove());

  plrp.notice = (text) => plrp.corner("bottomleft", element("div", "plrp-card plrp-notice", text));

  /** A row of a legend. `symbol` is as in `Key` of legend.py. */
  plrp.key = (symbol, label, colour) => {
    const key = element("i", `plrp-key-${symbol}`);
    if (symbol.startsWith("site-")) key.append(plrp.siteSymbol(symbol.slice("site-".length)));
    if (colour) key.style.setProperty("--key", colour);
    if (symbol === "open" || symbol === "tip") key.append(element("span", "plrp-glyph"));
    key.classList.toggle("plrp-tip", symbol === "tip");
    return element("div", "", key, label);
  };

  /** Of the drawing's keys, those in `present` as "symbol/name", under the choice of colouring. */
  plrp.legend = (scene, present, repaint) => {
    const { map, drawing, wastes } = scene;
    const summary = element("summary", "", plrp.tr("Legend"));
    const box = element("details", "plrp-card plrp-legend", summary);
    if (scene.colouring) box.append(colouringMenu(scene, repaint), ...tones(scene));
    for (const [heading, keys] of Object.entries(drawing.legend)) {
      const shown = keys.filter(([symbol, , name]) => drawing.full_legend || present.has(`${symbol}/${name}`));
      if (heading && shown.length && !scene.colouring) box.append(element("b", "", heading));
      box.append(...shown.map(([symbol, label, name]) => plrp.key(symbol, label, wastes[name])));
    }
    if (drawing.scale) box.append(scale(drawing.scale));
    const width = map.getSize().x;
    box.open = map.plrp.legendOpen ?? (width === 0 || width >= NARROW);
    summary.addEventListener("click", () => (map.plrp.legendOpen = !box.open));
    box.addEventListener("toggle", () => map.fire("captionchange"));
    return box;
  };

  function scale({ label, colours, ends }) {
    const bar = element("hr");
    bar.style.background = `linear-gradient(to right, ${colours})`;
    const range = element("p", "", ...ends.map((end) => element("span", "", end)));
    return element("section", "plrp-scale", element("b", "", label), bar, range);
  }

  function colouringMenu({ map, drawing, colouring }, repaint) {
    const options = drawing.colourings.map(
      ({ name, label }) => new Option(label, name, name === colouring.name, name === colouring.name),
    );
    const menu = element("select", "", ...options);
    menu.ariaLabel = plrp.tr("Colour the routes");
    menu.dataset.control = "colouring";
    menu.onchange = () => {
      map.plrp.colouring = menu.value;
      repaint();
    };
    return menu;
  }

  function tones({ colouring, routes, theme }) {
    const used = new Set(routes.map(({ id }) => colouring.of_route[id]));
    return colouring.tones
      .filter(({ label }, index) => label && used.has(index))
      .map((tone) => element("div", "", routeKey(tone[theme], tone.dashes), tone.label));
  }

  function routeKey(colour, dashes) {
    const pattern = dashes.map((length) => 2 * length).join(" ") || "none";
    const key = element("i", "plrp-key-route");
    key.innerHTML = `<svg viewBox="0 0 26 10" width="26" fill="${colour}" aria-hidden="true">
      <path d="M2 5H20" stroke="${colour}" stroke-width="3" stroke-linecap="round"
        stroke-dasharray="${pattern}"/><path d="M18 0L26 5L18 10Z"/></svg>`;
    return key;
  }
})();
