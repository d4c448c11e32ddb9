// What a map shows around a drawing: its ground, scale bar, legend and notices.
(() => {
  const { element } = plrp;
  const LEGEND_WIDTH = 180;
  const NARROW = 620;
  const MARGIN = 30;
  // In zoom levels, each of which doubles the scale.
  const WORTH_ZOOMING = 1;
  const MOST_ZOOMING = 3;

  /** Give a bare Leaflet map the `backdrop` of base_map.py, and fit it with `aside` pixels spare. */
  plrp.prepare = (map, backdrop, aside = LEGEND_WIDTH) => {
    const { bounds, warning, planar, tiles, streets, dark, style } = backdrop;
    const container = map.getContainer();
    container.classList.add("plrp-map", dark ? "plrp-dark" : "plrp-light");
    for (const [name, value] of Object.entries(style)) {
      container.style.setProperty(`--${name}`, value);
    }
    const [minZoom, maxZoom] = planar ? [-30, 20] : [1, 19];
    L.setOptions(map, { minZoom, maxZoom, zoomSnap: 0.1 });
    map.plrp = { style, renderer: L.canvas({ tolerance: 2 }), fittedZoom: 0, bounds, planar, aside };
    fit(map);
    map.attributionControl.setPrefix(false);
    const grid = L.gridLayer({ className: "plrp-grid", tileSize: 64, minZoom, zIndex: 0 });
    if (!streets?.lines.length) grid.addTo(map);
    if (streets) plrp.addStreets(map, streets);
    if (tiles) addTiles(map, tiles);
    scaleBar(planar).addTo(map);
    if (warning) plrp.notice(warning).addTo(map);
    // A map that starts hidden has no size to fit; one that nobody has moved follows its frame.
    let moved = false;
    for (const event of ["pointerdown", "wheel", "keydown"]) {
      container.addEventListener(event, () => (moved = true), { capture: true, passive: true });
    }
    map.on("resize", () => moved || map.plrp.followed?.before || fit(map));
    new ResizeObserver(() => map.invalidateSize()).observe(container);
  };

  /** Show the whole scenario, clear of the legend. */
  function fit(map) {
    const bounds = L.latLngBounds(map.plrp.bounds);
    const onePoint = bounds.getSouthWest().equals(bounds.getNorthEast());
    const { x: width, y: height } = map.getSize();
    const aside = width < NARROW ? 0 : map.plrp.aside;
    const padding = L.point(4 * MARGIN + aside, 2 * MARGIN);
    const unfit = onePoint || width <= padding.x || height <= padding.y;
    const zoom = unfit ? (map.plrp.planar ? 6 : 14) : map.getBoundsZoom(bounds, false, padding);
    const [low, high] = [bounds.getSouthWest(), bounds.getNorthEast()].map((corner) =>
      map.project(corner, zoom),
    );
    map.plrp.fittedZoom = zoom;
    const middle = low.add(high).divideBy(2).add([aside / 2, MARGIN / 3]);
    map.setView(map.unproject(middle, zoom), zoom, { reset: true });
  }

  /** Close in on a newly chosen route that is small or out of sight, and go back once let go. */
  plrp.follow = (map, id, latlngs) => {
    const last = map.plrp.followed ?? {};
    if (id === last.id) return;
    const untouched = last.before && map.getZoom() === last.zoom;
    if (untouched) map.setView(...last.before, { animate: false });
    map.plrp.followed = { id };
    if (!latlngs.length || !map.getSize().x) return;
    const bounds = L.latLngBounds(latlngs);
    const aside = map.getSize().x < NARROW ? 0 : map.plrp.aside;
    const closest = map.getBoundsZoom(bounds, false, L.point(4 * MARGIN + aside, 4 * MARGIN));
    if (closest < map.getZoom() + WORTH_ZOOMING && map.getBounds().intersects(bounds)) return;
    const before = [map.getCenter(), map.getZoom()];
    const zoom = Math.min(closest, map.plrp.fittedZoom + MOST_ZOOMING);
    const middle = map.project(bounds.getCenter(), zoom).add([aside / 2, 0]);
    map.setView(map.unproject(middle, zoom), zoom, { animate: false });
    map.plrp.followed = { id, before, zoom: map.getZoom() };
  };

  /** The credit appears with the first tile, as there may be no internet to bring one. */
  function addTiles(map, { url, attribution }) {
    L.tileLayer(url, { className: "plrp-tiles", maxZoom: 19 })
      .once("tileload", () => map.attributionControl.addAttribution(attribution))
      .addTo(map);
  }

  function scaleBar(planar) {
    const bar = L.control.scale({ imperial: false, maxWidth: 140 });
    // Leaflet takes a plane's unit for a metre, and ours is a km.
    if (planar) bar._updateScales = (km) => km && bar._updateMetric(1000 * km);
    return bar;
  }

  /** For a map within a long page: the wheel scrolls the page until the reader turns to the map. */
  plrp.yieldWheel = (map) => {
    const wheel = map.scrollWheelZoom.disable();
    map.on({ focus: () => wheel.enable(), blur: () => wheel.disable() });
  };

  /** Folium builds a group before it adds it to the map, and the report after. */
  plrp.onceOnMap = (group, action) => {
    if (group._map) action(group._map);
    else group.once("add", () => action(group._map));
  };

  /** A box in a corner of the map. It is a layer, so that it leaves the map with its group. */
  plrp.corner = (position, box) => {
    L.DomEvent.disableClickPropagation(box).disableScrollPropagation(box);
    const control = Object.assign(L.control({ position }), { onAdd: () => box });
    return Object.assign(new L.Layer(), {
      onAdd: (map) => control.addTo(map),
      onRemove: () => control.remove(),
    });
  };

  plrp.notice = (text) => plrp.corner("bottomleft", element("div", "plrp-card plrp-notice", text));

  plrp.legend = (map, legend) => plrp.corner("topright", legendBox(map, legend));

  function legendBox(map, legend) {
    const summary = element("summary", "", "Legend");
    const box = element("details", "plrp-card plrp-legend", summary);
    for (const [heading, keys] of Object.entries(legend)) {
      box.append(element("b", "", heading));
      for (const [symbol, label] of keys) {
        box.append(element("div", "", element("i", `plrp-key-${symbol}`), label));
      }
    }
    const width = map.getSize().x;
    box.open = map.plrp.legendOpen ?? (width === 0 || width >= NARROW);
    summary.addEventListener("click", () => (map.plrp.legendOpen = !box.open));
    return box;
  }
})();
