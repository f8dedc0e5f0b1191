// Lists of keywords.

export const words = (text) => text.trim().split(/\s+/);

/** Matches one of `list` as a whole word, in any letter case. */
export const anyOf = (list) => new RegExp(`(?:${list.join("|")})(?!\\w)`, "i");
