import { type CSSVariablesResolver, createTheme } from "@mantine/core";

export const theme = createTheme({
  primaryColor: "indigo",
  primaryShade: { light: 8, dark: 8 },
  defaultRadius: "md",
  respectReducedMotion: true,
  headings: { fontWeight: "650", sizes: { h1: { fontSize: "1.6rem" }, h2: { fontSize: "1.05rem" } } },
  components: {
    Anchor: { defaultProps: { inherit: true } },
    Modal: { defaultProps: { centered: true, closeButtonProps: { "aria-label": "Close" } } },
  },
});

/** The library's own greys and reds are too faint for WCAG AA. */
export const strongerColours: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    "--mantine-color-dimmed": "#5b626c",
    "--mantine-color-placeholder": "#6b727c",
    "--mantine-color-error": "#c92a2a",
    "--mantine-color-red-filled": "#c92a2a",
    "--mantine-color-red-light-color": "#a61e1e",
    "--mantine-color-green-light-color": "#1b5e2b",
    "--mantine-color-yellow-light-color": "#744400",
  },
  dark: {
    "--mantine-color-body": "#1f2026",
    "--mantine-color-dimmed": "#a3a8b2",
    "--mantine-color-placeholder": "#a3a8b2",
    "--mantine-color-error": "#ff8787",
    "--mantine-color-red-filled": "#c92a2a",
    "--mantine-color-anchor": "#9db0ff",
  },
});

export const SERIES_COLOURS = [
  "indigo.6",
  "teal.6",
  "orange.6",
  "pink.6",
  "cyan.6",
  "grape.6",
  "lime.7",
  "gray.6",
];
