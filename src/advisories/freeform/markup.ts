// What Markdown, a web page or a spreadsheet leaves around a name or a version.

const HAS_MARKUP = /[`\\<[]|\*\*|^['=]|[^ -~]/;

export function withoutMarkup(text: string): string {
  if (!HAS_MARKUP.test(text)) return text;
  return text
    .replace(/\[([^[\]]*)\]\((?:https?:|[/#])[^()\s]*\)/g, '$1')
    .replace(/<br ?\/?>/gi, '\n')
    .replace(/<\/?(?:code|b|strong|tt)>|[`\u00ad\u200b-\u200f\u2060\ufeff]/g, '')
    .replace(/\*\*([^*]+)\*\*/g, '$1')
    .replace(/\\([^\w\s]|_)/g, '$1')
    .replace(/&([lg])t;/g, (_, letter) => (letter === 'l' ? '<' : '>'))
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, ' ')
    .replace(/[‐‑]/g, '-')
    .replace(/^'(?=[=@+-])|^="(.*)"$/, '$1')
    .trim();
}
