// The report's switches, map, charts and print buttons.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const read = (script) => JSON.parse(script.textContent);
  const drawing = read(document.getElementById("drawing"));
  const switches = document.getElementById("switches");

  const map = (window.map = L.map("map"));
  plrp.prepare(map, read(document.getElementById("backdrop")));
  plrp.yieldWheel(map);

  let group;
  function drawMap(chosen = {}) {
    const form = new FormData(switches);
    const [day, streams] = [Number(form.get("day")), form.getAll("stream")];
    const shown = ({ properties: own }) =>
      !own.stream || (streams.includes(own.stream) && (!day || own.day === day));
    group?.remove();
    group = L.featureGroup().addTo(map).on("click", choose);
    plrp.draw(group, { ...drawing, ...chosen, features: drawing.features.filter(shown) });
  }

  function choose(event) {
    L.DomEvent.stopPropagation(event);
    const { kind, id } = event.sourceTarget.feature.properties;
    if (kind === "customer") drawMap({ customer: id });
    else if (kind === "route" || kind === "home") drawMap({ route: id });
  }

  /** Each is drawn when it is first shown, since a hidden one has no width. */
  function drawCharts() {
    for (const chart of all(".chart").filter((chart) => chart.clientWidth)) {
      const width = chart.clientWidth;
      if (!chart.layout) {
        const { data, layout } = read(chart.firstElementChild);
        chart.replaceChildren();
        Plotly.newPlot(chart, data, { ...layout, width }, { displayModeBar: false });
      } else if (chart.layout.width !== width) {
        Plotly.relayout(chart, { width });
      }
    }
  }

  /** Paper gets the layout of a wide window, whatever the window's own width. */
  function layOutFor(paper) {
    document.body.classList.toggle("paper", paper);
    if (!paper) delete document.body.dataset.only;
    map.invalidateSize();
    drawCharts();
  }

  switches.addEventListener("change", () => drawMap());
  map.on("click", () => drawMap());
  document.getElementById("sheet-days").addEventListener("change", ({ target }) => {
    for (const day of all(".day")) day.classList.toggle("chosen", day.dataset.day === target.value);
    drawCharts();
  });
  for (const button of all("[data-print]")) {
    button.addEventListener("click", () => {
      document.body.dataset.only = button.dataset.print;
      window.print();
    });
  }
  window.addEventListener("resize", drawCharts);
  window.addEventListener("beforeprint", () => layOutFor(true));
  window.addEventListener("afterprint", () => layOutFor(false));
  drawMap();
  drawCharts();
})();
