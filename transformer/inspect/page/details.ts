// The pane that tells all about one bean, or sums an application up.
import { marksOf } from "../graph/edges.js";
import { counted } from "../text/lines.js";
import type { ApplicationView, BeanLink, BeanView, InjectionView, MethodView } from "../views.js";
import { button, html, type Child } from "./elements.js";

type Select = (id: string) => void;

const link = ({ id, name }: BeanLink, select: Select): Child => button({ class: "link" }, () => select(id), name);
const note = (text: string | undefined): Child => !!text && html("div", { class: "note" }, text);
const place = (at: string): Child => html("div", { class: "place" }, at);

function section<Item>(title: string, items: readonly Item[], row: (item: Item) => Child[]): Child {
  const heading = html("h3", {}, title, html("span", { class: "count" }, String(items.length)));
  const rows = items.map((item) => html("li", {}, ...row(item)));
  return items.length > 0 && html("section", {}, heading, html("ul", {}, ...rows));
}

function injection({ name, type, deferred, outcomes }: InjectionView, select: Select): Child[] {
  return [
    html(
      "div",
      {},
      html("b", {}, name),
      html("span", { class: "note" }, type && `: ${type}`, deferred && ", when used"),
    ),
    ...outcomes.flatMap(({ beans, why, when }) => [
      beans.length > 0 &&
        html("div", {}, "→ ", ...beans.flatMap((bean, index) => [index > 0 && ", ", link(bean, select)])),
      note(when ? `${why}, when ${when}` : why),
    ]),
  ];
}

function chain({ method, variant, steps }: MethodView, select: Select): Child[] {
  const rows = steps.map(({ kind, what, aspect, notes, at, pointcut }) =>
    html(
      "li",
      { title: pointcut ? `${pointcut}\n${at}` : at },
      html("span", { class: `kind ${aspect ? "aspect" : "advised"}` }, kind),
      html("div", {}, aspect ? link({ id: aspect, name: what }, select) : what, note(notes.join("; "))),
    ),
  );
  return [html("b", {}, method), note(variant), html("ol", { class: "chain" }, ...rows)];
}

export function beanDetails(bean: BeanView, select: Select): Child[] {
  const marks = marksOf(bean);
  const tags = [bean.scope, ...bean.roles.filter((role) => !marks.includes(role)), ...bean.traits];
  const linked = (each: BeanLink | undefined, text: string): Child[] => [
    each && link(each, select),
    html("span", { class: "note" }, ` ${text}`),
  ];
  return [
    html("h2", {}, bean.name),
    note(`${bean.type} · ${bean.origin}`),
    place(bean.at),
    html(
      "div",
      { class: "tags" },
      ...marks.map((mark) => html("span", { class: `tag ${mark}` }, mark)),
      ...[...tags, ...bean.aliases.map((alias) => `alias ${alias}`)].map((tag) => html("span", { class: "tag" }, tag)),
    ),
    section("Exists only under", bean.conditions, (condition) => [condition]),
    section("In a cycle through", bean.cycle, (each) => [link(each, select)]),
    section("Advised methods", bean.methods, (method) => chain(method, select)),
    section("Gets", bean.gets, (each) => injection(each, select)),
    section("Used by", bean.usedBy, ({ bean: user, through, when, at }) => [
      ...linked(user, when ? `${through}, when ${when}` : through),
      !user && place(at),
    ]),
    section("Advises", bean.advises, ({ bean: advised, method }) => [link({ ...advised, name: method }, select)]),
    section("Introduced", bean.introductions, (text) => [text]),
  ];
}

export function summary({ name, at, parent, profiles, beans }: ApplicationView, select: Select): Child[] {
  const marked = (mark: string): BeanView[] => beans.filter((bean) => marksOf(bean).includes(mark));
  const advises = (bean: BeanView): Child =>
    html("span", { class: "note" }, ` ${counted(bean.advises.length, "method")}`);
  return [
    html("h2", {}, name),
    note([counted(beans.length, "bean"), parent && `a child of ${parent}`].filter(Boolean).join(", ")),
    note(profiles && `With the profiles ${profiles.join(", ")}`),
    place(at),
    html("p", {}, "Select a bean to see what it gets, who uses it, and the advice on its methods."),
    section("Aspects", marked("aspect"), (bean) => [link(bean, select), advises(bean)]),
    section("In cycles", marked("cycle"), (bean) => [link(bean, select)]),
    section("Unused", marked("unused"), (bean) => [link(bean, select)]),
  ];
}
