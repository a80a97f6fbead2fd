/** Text goes into the page as text, so nothing that a link holds can become markup. */
export function element<Type extends Element = HTMLElement>(selector: string): Type {
  return document.querySelector<Type>(selector)!;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}
