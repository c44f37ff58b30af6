// A picture is a file with no style sheet, so it states the light theme itself.
export const FONT = "Inter, Helvetica, Arial, sans-serif";

export const ON_PAPER = {
  ink: "#16181d",
  muted: "#5f6672",
  line: "#e5e6e9",
  surface: "#ffffff",
  series: "#3566c8",
  neutral: "#858c98",
} as const;
