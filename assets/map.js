// The ranked table beside a map: see popproj/web/maps.py. It is filled from the map's own figure, so the two agree.
((popproj) => {
  const functions = (window.dashAgGridFunctions ??= {});
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const formats = new Map();
  let pointed, whole;

  // As `Format.rough` in formatting.py.
  function written(value, { decimals, percent, signed }) {
    if (!Number.isFinite(value)) return "–";
    const isRough = Math.abs(value * (percent ? 100 : 1)) >= 10 ** (3 - decimals);
    const key = [document.documentElement.lang, decimals, percent, signed, isRough];
    if (!formats.has(String(key))) {
      const digits = isRough ? { minimumSignificantDigits: 3, maximumSignificantDigits: 3 } : { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
      const look = { style: percent ? "percent" : "decimal", signDisplay: signed ? "exceptZero" : "auto" };
      formats.set(String(key), new Intl.NumberFormat(key[0], { ...digits, ...look }));
    }
    return formats.get(String(key)).format(value).replace("-", "−");
  }
  functions.placeFigure = ({ value, colDef }) => written(value, colDef.context);
  functions.placeColour = ({ data }) => ({ "--fill": data.fill ?? "transparent" });
  functions.byName = (one, other) => one.localeCompare(other, "sv");
  functions.fitColumns = ({ api }) => api.setColumnsVisible(["c0"], document.querySelector(".ranked")?.clientWidth > 430);
  functions.rankHeading = ({ context }) => context.rank;

  function columnsOf({ kind, formats: columns, year }) {
    const figures = columns.map((format, at) => ({
      field: `c${at}`, headerName: year.headings[at], type: "rightAligned", flex: 3, minWidth: 80, context: format,
      wrapHeaderText: true, valueFormatter: { function: "placeFigure(params)" },
    }));
    Object.assign(figures.at(-1), { minWidth: 88, cellClass: "coloured ag-right-aligned-cell" });
    return [
      { field: "rank", headerValueGetter: { function: "rankHeading(params)" }, width: 48, cellClass: "rank" },
      { field: "name", headerName: kind, flex: 5, minWidth: 90, cellClass: "name", comparator: { function: "byName" } },
      ...figures,
    ];
  }

  popproj.fillTable = ({ data: [places], layout: { meta } }, search, shownColumns) => {
    if (!places) return [[], dash_clientside.no_update];
    const cells = (figures) => Object.fromEntries(figures.map((value, at) => [`c${at}`, value]));
    const wanted = folded(search ?? "").trim();
    const rows = places.locations
      .map((code, at) => {
        const [rank, ...figures] = places.customdata[at];
        return { code, name: meta.names[at], rank, fill: places.colorscale[places.z[at]][1], ...cells(figures) };
      })
      .filter(({ code, name }) => folded(name).includes(wanted) || code.startsWith(wanted))
      .sort((one, other) => (one.rank ?? Infinity) - (other.rank ?? Infinity) || 0);
    const [[name, ...figures], columns] = [meta.year.whole, columnsOf(meta)];
    whole = { code: "whole", name, ...cells(figures) };
    // The grid may come after several figures, and then takes the last one's. If the page is left, it never comes.
    dash_ag_grid.getApiAsync(dash_clientside.callback_context.outputs_list[0].id).then((api) => {
      api.setGridOption("pinnedBottomRowData", [whole]);
      functions.fitColumns({ api });
    }, () => {});
    return [rows, JSON.stringify(columns) === JSON.stringify(shownColumns) ? dash_clientside.no_update : columns];
  };

  // The outline is a copy on top of all the places, since a place's neighbours would cover half of its own.
  function point(code) {
    pointed = code;
    document.querySelector(".mapped path.pointed")?.remove();
    const place = [...document.querySelectorAll(".mapped .choroplethlocation")].find((path) => path.__data__.loc === code);
    if (place) {
      const outline = Object.assign(place.cloneNode(), { __data__: place.__data__ }); // Plotly draws each path from this.
      place.closest(".choroplethlayer").appendChild(outline).setAttribute("class", "pointed");
    }
    for (const row of document.querySelectorAll(".ranked .ag-row")) row.classList.toggle("pointed", row.getAttribute("row-id") === code);
  }
  function open(code) {
    const setting = document.querySelector(".mapped")?.dataset.opens;
    if (!setting || !code) return;
    popproj.edit(setting, code);
    // A list of the same places follows at once. The server's reply might come just as the user chooses in it.
    if (document.getElementById(JSON.stringify({ setting }))) dash_clientside.set_props({ setting }, { value: code });
  }

  functions.isPointed = ({ data }) => data?.code === pointed;
  functions.pointAtRow = ({ api, rowIndex, rowPinned }) => point(rowPinned ? undefined : api.getDisplayedRowAtIndex(rowIndex)?.id);
  functions.openRow = ({ data, event, rowPinned }) => !rowPinned && event.key === "Enter" && open(data.code);
  // A reply may redraw the rows while the button is down, and the browser then sends no click.
  let pressed;
  addEventListener("mousedown", ({ target, button, detail }) => {
    const row = !button && detail < 2 && target.closest?.(".ranked .ag-row:not(.ag-row-pinned)");
    pressed = row ? row.getAttribute("row-id") : undefined;
  }, true);
  addEventListener("mouseup", ({ target }) => {
    if (target.closest?.(".ranked .rows")) open(pressed);
    pressed = undefined;
  }, true);
  popproj.openFromMap = (clicked) => void open(clicked?.points[0].location);
  popproj.pointAtMap = (hovered) => {
    const code = hovered?.points[0].location;
    point(code);
    const grid = document.querySelector(".ranked .ag-row") && dash_ag_grid.getApi(document.querySelector(".ranked .rows > [id]").id);
    const row = code && grid?.getRowNode(code);
    if (row) grid.ensureNodeVisible(row, "middle");
  };
  document.addEventListener("pointerleave", ({ target }) => target.matches?.(".ranked .rows, .mapped .plot") && point(), true);
  addEventListener("focusin", ({ target }) => pointed && !target.closest(".ranked .rows") && point());
})(((window.dash_clientside ??= {}).popproj ??= {}));
