import { hasPage, PAGE_PATH } from "../local/game-page.ts";

/** The key is in the fragment, which a browser sends to no server. */
export function linksTo(url: string, game: string, adminKey: string | undefined): string[] {
  return [
    `Dashboard: ${url}/dashboard${adminKey ? `#key=${encodeURIComponent(adminKey)}` : ""}`,
    ...(hasPage(game) ? [`Play: ${url}${PAGE_PATH}`] : []),
  ];
}
