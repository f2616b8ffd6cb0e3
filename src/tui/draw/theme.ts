/** What a piece of text means on screen. The theme decides how it looks. */
export type Role = keyof typeof LOOKS;

interface Look {
  /** An index into the terminal's 256 colours. */
  readonly colour?: number;
  readonly attributes?: readonly Attribute[];
}

const ATTRIBUTES = { bold: [1, 22], underline: [4, 24], inverse: [7, 27] } as const;

type Attribute = keyof typeof ATTRIBUTES;

// Mid-tones, with a contrast of at least 3.5 against both black and white.
const GREY = 244;
const BLUE = 32;
const GREEN = 28;
const ORANGE = 166;
const RED = 197;
const PURPLE = 134;

/** Every highlight has an attribute as well as a colour, and shadow has its letters, so NO_COLOR loses no fact. */
const LOOKS = {
  muted: { colour: GREY },
  strong: { attributes: ["bold"] },
  accent: { colour: BLUE },
  key: { colour: BLUE, attributes: ["bold"] },
  lit: { colour: BLUE, attributes: ["bold", "inverse"] },
  accessed: { attributes: ["inverse"] },
  changed: { colour: PURPLE, attributes: ["bold", "underline"] },
  differs: { colour: ORANGE, attributes: ["bold", "inverse"] },
  fresh: { colour: PURPLE, attributes: ["bold"] },
  alarm: { colour: RED, attributes: ["bold"] },
  unallocated: { colour: GREY },
  uninitialized: { colour: ORANGE },
  initialized: { colour: GREEN },
  freed: { colour: RED },
} as const satisfies Record<string, Look>;

export interface Theme {
  readonly colour: boolean;
}

export function themeFor(env: NodeJS.ProcessEnv): Theme {
  return { colour: !env.NO_COLOR && env.TERM !== "dumb" };
}

/** Text with the escape sequences of its roles. Where several roles have a colour, the first one's is used. */
export function styled(text: string, roles: readonly Role[], theme: Theme): string {
  const looks: Look[] = roles.map((role) => LOOKS[role]);
  let result = text;
  for (const attribute of new Set(looks.flatMap((look) => look.attributes ?? []))) {
    const [on, off] = ATTRIBUTES[attribute];
    result = `\x1b[${on}m${result}\x1b[${off}m`;
  }
  const colour = theme.colour ? looks.find((look) => look.colour !== undefined)?.colour : undefined;
  return colour === undefined ? result : `\x1b[38;5;${colour}m${result}\x1b[39m`;
}
