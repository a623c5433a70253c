// What scripts.py puts in front of the scripts of this folder, and what Panel gives them.

declare const STYLES: string;
declare const PHRASES: Record<string, Record<string, string>>;

declare function screenScripts(
  scope: ShadowRoot,
  root: HTMLElement,
  byId: (id: string) => HTMLElement | null,
  pageHost: PageHost,
): {
  Screen: new () => AppScreen;
  listenForFiles(upload: (picker: string, files: File[]) => void): void;
  saveFile(file: { name: string; content: Uint8Array; mediaType: string }): Promise<void>;
};

/** The class `Screen` of screen.js. */
interface AppScreen {
  page: string | undefined;
  plots: Plots;
  connect(ask: (request: object) => void, events: string[][]): void;
  disconnect(): void;
  countUploads(change: number): void;
  show(view: object): void;
}

/** A message from Python: see screen.py and hosts/. */
type Answer = { to: string } & (
  | { type: "view"; view: object }
  | { type: "download"; name: string; content: string; mediaType: string }
  | { type: "received"; wantsMore: boolean }
  | { type: "basemap"; content: string }
);

interface PanelModel {
  fills_window: boolean;
  send_msg(text: string): void;
  on(event: "msg:custom" | "remove", act: (text: string) => void): void;
}
