// Making and updating elements. A string only ever becomes a text node or an attribute's value, so
// nothing that a receiver says can become markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A tick, an exclamation mark or a cross, by the tone of the element around it. */
export function sign() {
  return html("span", { class: "sign" });
}

function copyAttributes(from, to) {
  for (const name of to.getAttributeNames()) if (!from.hasAttribute(name)) to.removeAttribute(name);
  for (const { name, value } of from.attributes) to.setAttribute(name, value);
}

/** Makes the parent's children like these. What is unchanged keeps its selection and focus. */
export function update(parent, children) {
  children.forEach((child, index) => {
    const old = parent.childNodes[index];
    if (!old) {
      parent.append(child);
    } else if (old.isEqualNode(child)) {
      return;
    } else if (old.nodeName === child.nodeName && old instanceof Element) {
      copyAttributes(child, old);
      update(old, [...child.childNodes]);
    } else {
      old.replaceWith(child);
    }
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}

/** Leaves the same text alone, or a screen reader would say it again every second. */
export function setText(id, text) {
  update(document.getElementById(id), [new Text(text)]);
}
