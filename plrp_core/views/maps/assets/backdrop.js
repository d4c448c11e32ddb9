// The map under a drawing: its ground, its scale bar, and the part of it that is in view.
(() => {
  const LEGEND_WIDTH = 175;
  /** Pixels of width, below which the legend starts folded. */
  const NARROW = (plrp.NARROW = 620);
  const MARGIN = 30;
  /** What the zoom buttons take, beyond the margin. */
  const BUTTONS_WIDTH = 24;
  // In zoom levels, each of which doubles the scale.
  const WORTH_ZOOMING = 1;
  const MOST_ZOOMING = 5;
  /** Leaflet takes a plane's unit for a metre, and ours is a km. */
  const PLANE = { ...L.CRS.Simple, distance: (from, to) => 1000 * L.CRS.Simple.distance(from, to) };
  // OpenStreetMap refuses a request with no referrer, which a proxy's policy for the page may bar.
  plrp.TILE_REFERRER = "strict-origin-when-cross-origin";

  /** Take up a backdrop's language, and give its colours to an element and all within it. */
  plrp.dress = (element, { language, style }) => {
    plrp.language = language;
    for (const [name, value] of Object.entries(style)) element.style.setProperty(`--${name}`, value);
  };

  /** Give a bare Leaflet map the `backdrop` of base_map.py. A `compact` one will have no legend. */
  plrp.prepare = (map, backdrop, compact = false) => {
    const { bounds, warning, planar, tiles, streets, dark, style } = backdrop;
    const container = map.getContainer();
    plrp.dress(container, backdrop);
    container.classList.add("plrp-map", dark ? "plrp-dark" : "plrp-light");
    Object.assign(container, { role: "group", ariaLabel: plrp.tr("Map. Arrow keys move it; + and − zoom.") });
    const titles = { zoomInTitle: plrp.tr("Zoom in"), zoomOutTitle: plrp.tr("Zoom out") };
    L.control.zoom({ position: compact ? "bottomright" : "topleft", ...titles }).addTo(map);
    const [minZoom, maxZoom] = planar ? [-30, 20] : [1, 19];
    L.setOptions(map, { crs: planar ? PLANE : L.CRS.EPSG3857, minZoom, maxZoom, zoomSnap: 0.1 });
    const renderer = L.canvas({ tolerance: 2 });
    map.plrp = { style, dark, renderer, fittedZoom: 0, bounds, planar, aside: compact ? 0 : LEGEND_WIDTH };
    fit(map);
    map.attributionControl.setPrefix(false);
    const grid = L.gridLayer({ className: "plrp-grid", tileSize: 64, minZoom, zIndex: 0 });
    if (!streets?.lines.length) grid.addTo(map);
    if (streets) plrp.addStreets(map, streets);
    if (tiles) addTiles(map, tiles);
    L.control.scale({ imperial: false, maxWidth: 140 }).addTo(map);
    plrp.keepApart(map);
    if (warning) plrp.notice(warning).addTo(map);
    // A map that starts hidden has no size to fit; one that nobody has moved follows its frame.
    let moved = false;
    for (const event of ["pointerdown", "wheel", "keydown"]) {
      container.addEventListener(event, () => (moved = true), { capture: true, passive: true });
    }
    // Leaflet focuses the map from a script, which would draw the keyboard's ring on a click.
    container.addEventListener("mousedown", () => container.focus({ preventScroll: true, focusVisible: false }), true);
    map.on("resize", () => container.style.setProperty("--map-height", `${map.getSize().y}px`));
    map.on("resize", () => moved || map.plrp.followed?.before || fit(map));
    new ResizeObserver(() => map.invalidateSize()).observe(container);
  };

  /** Show the whole scenario, clear of the legend and the buttons. */
  function fit(map) {
    const bounds = L.latLngBounds(map.plrp.bounds);
    const onePoint = bounds.getSouthWest().equals(bounds.getNorthEast());
    const { x: width, y: height } = map.getSize();
    const aside = width < NARROW ? 0 : map.plrp.aside;
    const padding = L.point(2 * MARGIN + aside + BUTTONS_WIDTH, 2 * MARGIN);
    const unfit = onePoint || width <= padding.x || height <= padding.y;
    const zoom = unfit ? (map.plrp.planar ? 6 : 14) : map.getBoundsZoom(bounds, false, padding);
    const [low, high] = [bounds.getSouthWest(), bounds.getNorthEast()].map((corner) =>
      map.project(corner, zoom),
    );
    map.plrp.fittedZoom = zoom;
    const middle = low.add(high).divideBy(2).add([(aside - BUTTONS_WIDTH) / 2, MARGIN / 3]);
    map.setView(map.unproject(middle, zoom), zoom, { animate: false });
  }

  /**
   * Bring a newly chosen route's `line` and customer's `spot` into sight, closing in on a small
   * route. When the choice changes, go back first, unless the viewer has zoomed since.
   */
  plrp.follow = (map, choice, line, spot) => {
    const last = map.plrp.followed ?? {};
    if (choice === last.choice) return;
    if (map.getZoom() === last.zoom) map.setView(...last.before, { animate: false });
    map.plrp.followed = { choice };
    const bounds = L.latLngBounds(spot ? [...line, spot] : line);
    if (!bounds.isValid() || !map.getSize().x) return;
    const aside = map.getSize().x < NARROW ? 0 : map.plrp.aside;
    const fitting = map.getBoundsZoom(bounds, false, L.point(4 * MARGIN + aside, 4 * MARGIN));
    const zoom = line.length ? Math.min(fitting, map.plrp.fittedZoom + MOST_ZOOMING) : map.getZoom();
    const inSight = spot ? map.getBounds().contains(spot) : map.getBounds().intersects(bounds);
    if (inSight && Math.abs(zoom - map.getZoom()) < WORTH_ZOOMING) return;
    const before = [map.getCenter(), map.getZoom()];
    const middle = map.project(bounds.getCenter(), zoom).add([aside / 2, 0]);
    map.setView(map.unproject(middle, zoom), zoom, { animate: false });
    map.plrp.followed = { choice, before, zoom: map.getZoom() };
  };

  /** The credit appears with the first tile, as there may be no internet to bring one. */
  function addTiles(map, { url, attribution }) {
    L.tileLayer(url, { className: "plrp-tiles", maxZoom: 19, referrerPolicy: plrp.TILE_REFERRER })
      .once("tileload", () => map.attributionControl.addAttribution(attribution))
      .addTo(map);
  }

  /** Run an action with a group's map, at once or when the group is added to one. */
  plrp.onceOnMap = (group, action) => group.addLayer(plrp.hook(action));
})();
