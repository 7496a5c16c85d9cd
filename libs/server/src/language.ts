export const LANGUAGES = ['en', 'fr'] as const;
export type Language = (typeof LANGUAGES)[number];

/** The first of these BCP 47 tags, such as `fr-CA`, whose language the servers speak. */
export function firstKnown(tags: readonly string[]): Language | undefined {
  return tags
    .map((tag) => LANGUAGES.find((language) => language === tag.toLowerCase().split(/[-_]/)[0]))
    .find(Boolean);
}

/** The tags of an `Accept-Language` header, the most wanted first (RFC 9110 §12.5.4). */
export function acceptedTags(header = ''): string[] {
  return header
    .split(',')
    .map((range) => range.split(';').map((part) => part.trim()))
    .map(([tag = '', weight = 'q=1']) => ({ tag, weight: Number(weight.slice(2)) }))
    .filter(({ weight }) => weight > 0)
    .sort((one, other) => other.weight - one.weight)
    .map(({ tag }) => tag);
}
