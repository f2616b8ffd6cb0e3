import { Box, Transform } from "ink";
import type { ReactElement } from "react";
import type { Region } from "./layout.js";
import type { Line } from "./line.js";
import { styled, type Theme } from "./theme.js";

interface LinesProps {
  readonly lines: readonly Line[];
  readonly theme: Theme;
}

/**
 * Lines that already fit their box. They go in as a transform of a blank, since Ink measures every text that it is
 * given, which takes a third of a frame, and keeps each one for good, which a long autoplay cannot afford.
 */
function Lines({ lines, theme }: LinesProps): ReactElement {
  const draw = (_blank: string, row: number): string => styled(lines[row] ?? [], theme);
  return <Transform transform={draw}>{` ${"\n".repeat(Math.max(lines.length - 1, 0))}`}</Transform>;
}

interface ScreenProps {
  readonly region: Region;
  readonly theme: Theme;
}

/** Draws what the selectors worked out, and decides nothing. */
export function Screen({ region, theme }: ScreenProps): ReactElement {
  const direction = region.kind === "columns" ? "row" : "column";
  return (
    <Box width={region.columns} height={region.rows} flexDirection={direction} flexShrink={0}>
      {region.kind === "lines" ? (
        <Lines lines={region.lines} theme={theme} />
      ) : (
        // biome-ignore lint/suspicious/noArrayIndexKey: a region has no state, so its place is its identity
        region.children.map((child, index) => <Screen key={index} region={child} theme={theme} />)
      )}
    </Box>
  );
}
