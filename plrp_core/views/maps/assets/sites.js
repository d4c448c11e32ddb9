// The marks of a map whose subject is the depot sites: to mark them, or to weigh a swap.
(() => {
  const { clamp, element, mark, position } = plrp;

  /** `look` is a class of sites.css, less its "plrp-site-". */
  plrp.siteSymbol = (look) => element("div", `plrp-site plrp-site-${look}`, element("span", "plrp-face"));

  plrp.dotMarks = ({ layer, style, renderer }) => {
    const radius = clamp(45 / Math.sqrt(layer("dot").length), 1.2, 3.5);
    const look = { renderer, radius, stroke: false, fillColor: style.muted, fillOpacity: 0.5, interactive: false };
    return layer("dot").map((dot) => L.circleMarker(position(dot), look));
  };

  plrp.siteMarks = ({ layer }) =>
    layer("site").map((site) => {
      const { id, look, label, colour, text } = site;
      const html = plrp.siteSymbol(look);
      const weighty = ["open", "leaving"].includes(look);
      if (label) html.append(plrp.name(label, weighty));
      if (colour) html.style.setProperty("--fill", colour);
      // The large marks go beneath, so that they hide no site next door.
      const zIndexOffset = weighty ? -500 : 0;
      const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
      const marker = L.marker(position(site), { icon, zIndexOffset, riseOnHover: true });
      return mark(plrp.reachable(marker, `site ${id}`, text[0]), site);
    });
})();
