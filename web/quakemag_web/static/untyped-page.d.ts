// What the typed scripts of the page use from those that tsconfig.json excludes.

/** The page's side of a host: main.js has the static site's, and component/render.js that of the others. */
interface PageHost {
  /** Whether the app has the window's address, title and scrolling to itself. */
  ownsWindow: boolean;
  /** Ends the listeners on the window, when the component is removed. */
  signal?: AbortSignal;
  shown(hasNewLanguage: boolean): void;
  /** Null where there is none. */
  baseMap(): Promise<Blob | null>;
  /** Gives it to a Python that has none, for maps that are saved or printed. */
  shareBaseMap?(blob: Blob): void;
}

// main.js
declare const pageHost: PageHost;

// status.js
declare const settings: { build: string };
declare const scope: Document | ShadowRoot;
declare const root: HTMLElement;
declare function byId(id: string): HTMLElement | null;
declare function phrase(name: string, values?: Record<string, string | number>): string;
declare function say<Made extends HTMLElement>(element: Made, name: string): Made;
declare function showNote(name: string, action?: [label: string, pressed: () => unknown]): void;

// storage.js
declare const DATABASE: string;
declare const kept: Record<string, Blob | undefined>;
declare const database: Promise<IDBDatabase> | undefined;
declare function workStore(mode: IDBTransactionMode): Promise<IDBObjectStore>;
declare function settled<Result>(request: IDBRequest<Result>): Promise<Result>;
declare function settled(transaction: IDBTransaction, success: "complete"): Promise<void>;
