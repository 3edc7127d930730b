// As much of Firefox's add-on API as the scripts use.
declare const browser: {
  runtime: { onMessage: { addListener(hear: (message: string) => void): void }; sendMessage(message: string): Promise<void> };
  tabs: { sendMessage(tab: number, message: string, options: { frameId: number }): Promise<void> };
  webRequest: Record<
    "onBeforeRequest" | "onCompleted" | "onErrorOccurred",
    { addListener(hear: (load: Load) => void, filter: { urls: string[]; types: string[] }): void }
  > & {
    onBeforeSendHeaders: {
      addListener(change: (request: { url: string; requestHeaders: Header[] }) => object, filter: { urls: string[] }, options: string[]): void;
    };
  };
};
