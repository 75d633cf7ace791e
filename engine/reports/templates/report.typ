#let report = json(bytes(sys.inputs.report))
#let (ink, grey, rule, wash) = (rgb("#1f2937"), rgb("#5b6573"), rgb("#e5e7eb"), rgb("#f3f4f6"))
#let tones = (info: rgb("#0072b2"), success: rgb("#009e73"), warning: rgb("#e69f00"), error: rgb("#c8502a"))
#let quiet(body) = text(size: 7.5pt, fill: grey, body)
// Keeps a right-to-left name in its own order, whatever stands beside it.
#let own(name) = if name.match(regex("[\p{Arabic}\p{Hebrew}]")) == none { name } else { "\u{2068}" + name + "\u{2069}" }

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 9pt, fill: ink, ligatures: false)
#set par(leading: 0.7em)
#set page(
  paper: "a4",
  margin: (x: 19mm, top: 18mm, bottom: 20mm),
  footer: context quiet[#own(report.title) #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#show heading: set block(above: 20pt, below: 10pt)
#show heading: set text(size: 12.5pt)

#let caption(item) = if item.title != "" or item.caption != "" {
  block(sticky: true, above: 14pt, below: 7pt, {
    if item.title != "" { block(below: 6pt, strong(item.title)) }
    if item.caption != "" { quiet(item.caption) }
  })
}

#let card(item) = {
  text(size: 8pt, item.label)
  block(above: 7pt, below: 7pt)[#text(size: if item.value.len() > 13 { 10pt } else { 14pt }, strong(item.value)) #quiet(own(item.unit))]
  if item.satisfaction != none {
    block(width: 100%, height: 4pt, fill: rule, below: 7pt, rect(width: item.satisfaction * 100%, height: 4pt, fill: rgb(item.colour)))
  }
  quiet(item.note)
}

#let cards(items) = block(breakable: false, above: 14pt, below: 14pt, grid(
  columns: (1fr,) * if items.len() > 4 { 3 } else { calc.max(items.len(), 2) },
  gutter: 8pt,
  inset: 8pt,
  ..items.map(item => grid.cell(stroke: (top: 2.5pt + rgb(item.colour), rest: 0.5pt + rule), card(item))),
))

#let after-figure(item, x) = x > 0 and item.numeric.at(x - 1) and not item.numeric.at(x)

// Widths are in letters. In a crowded table long text gives way first, then the type shrinks, then the page turns.
#let widths(item) = item.widths.enumerate().map(((x, width)) => {
  let crowded = item.widths.sum() > 115 and item.wraps.at(x) and not item.numeric.at(x)
  (if crowded { calc.min(width, 26) } else { width }) + (if after-figure(item, x) { 1.5 } else { 0 })
})
#let type-size(item, room) = calc.min(7.5pt, room / (0.63 * widths(item).sum()))
#let is-wide(item) = item.kind == "table" and type-size(item, 172mm) < 5.5pt

#let rows(item) = {
  set text(size: type-size(item, if is-wide(item) { 259mm } else { 172mm }))
  // A long name without spaces would run into the next column.
  show regex("[!-~]{24,}"): word => word.text.clusters().map(box).join()
  set par(leading: 0.5em)
  block(breakable: item.rows.len() > 12, table(
    columns: widths(item).map(width => width * 1fr),
    align: (x, y) => (if item.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x, _) => (left: if after-figure(item, x) { 9pt } else { 3pt }, right: 3pt, y: 4pt),
    stroke: (_, _) => (bottom: 0.4pt + rule),
    fill: (_, y) => if y == 0 { wash },
    table.header(..item.headings.map(strong)),
    ..item.rows.flatten().map(own),
  ))
}

#block(below: 9pt, text(size: 18pt, strong(own(report.title))))
#quiet(report.byline)

#for (place, section) in report.sections.enumerate() {
  if section.opens and place > 0 { pagebreak(weak: true) }
  if not is-wide(section.blocks.first()) { heading(section.title) }
  for (n, item) in section.blocks.enumerate() {
    if is-wide(item) {
      page(flipped: true, { if n == 0 { heading(section.title) }; caption(item); rows(item) })
    } else if item.kind == "text" {
      par(if item.quiet { quiet(item.text) } else { text(size: if section.opens { 10pt } else { 9pt }, item.text) })
    } else if item.kind == "notice" {
      let tone = tones.at(item.level)
      block(width: 100%, breakable: false, inset: 8pt, fill: tone.lighten(90%), stroke: (left: 2.5pt + tone), item.text)
    } else if item.kind == "cards" {
      cards(item.cards)
    } else {
      caption(item)
      if item.kind == "chart" {
        image(bytes(item.drawing), format: "svg", width: 100%, alt: item.title)
      } else if item.rows.len() > 0 { rows(item) } else [None in this plan.]
    }
  }
}
