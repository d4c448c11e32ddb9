// The small pieces that all the scripts build with.
(() => {
  /** An element that holds text as text: nothing a user wrote is ever parsed as HTML. */
  plrp.element = (tag, className, ...children) => {
    const element = document.createElement(tag);
    if (className) element.className = className;
    element.append(...children);
    return element;
  };

  /** `name` tells it again after a redrawing, so that it keeps the keyboard's focus. */
  plrp.button = (name, onclick, ...children) => {
    const button = plrp.element("button", `plrp-${name}`, ...children);
    button.dataset.control = name;
    return Object.assign(button, { type: "button", onclick });
  };

  /** A tooltip's content, from its title and lines. */
  plrp.card = ([title, ...lines]) => {
    const rows = lines.map((line) => plrp.element("div", "", line));
    return plrp.element("div", "", plrp.element("b", "", title), ...rows);
  };

  plrp.TOOLTIP = { className: "plrp-card", sticky: true, opacity: 1, offset: [10, 0] };
  plrp.clamp = (value, least, most) => Math.min(most, Math.max(least, value));

  /** A marker made of elements, centred on its point. */
  plrp.badge = (latlng, className, children, options) => {
    const html = plrp.element("div", className, ...children);
    return L.marker(latlng, { icon: L.divIcon({ html, className: "", iconSize: [0, 0] }), ...options });
  };

  /**
   * Gives a marker a `name` for screen readers, and lets Enter do what a click does. `control` tells
   * it again after a redrawing, as a button's name does.
   */
  plrp.reachable = (marker, control, name) =>
    marker
      .on("add", () => (Object.assign(marker.getElement(), { ariaLabel: name }).dataset.control = control))
      .on("keypress", (event) => event.originalEvent.key === "Enter" && marker.fire("click", event, true));

  /** A layer that stands for a `feature`. Its `keys` say what the legend should explain. */
  plrp.mark = (layer, feature, ...keys) => Object.assign(layer, { feature, keys });

  plrp.position = ({ at }) => L.GeoJSON.coordsToLatLng(at);

  /** A layer that draws nothing itself, and runs these as it comes to a map and leaves it. */
  plrp.hook = (onAdd, onRemove = () => {}) => Object.assign(new L.Layer(), { onAdd, onRemove });

  /** Options for a badge that the pointer passes through, to whatever lies beneath. */
  plrp.INERT = { interactive: false, keyboard: false };
})();
