// The map's own words and numbers, in the language that its backdrop gives.
window.plrp = window.plrp || {};

plrp.language = { tag: "en", words: {} };

/** As `tr` in Python. A backdrop brings the catalogue's entries for these scripts. */
plrp.tr = (message, values = {}) =>
  (plrp.language.words[message] ?? message).replace(/\{(\w+)\}/g, (_, name) => values[name]);

plrp.number = (value) => Math.round(value).toLocaleString(plrp.language.tag, { useGrouping: "always" });

plrp.countedRoutes = (count) =>
  count === 1 ? plrp.tr("1 route") : plrp.tr("{count} routes", { count: plrp.number(count) });
