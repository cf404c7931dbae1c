import { ProgressLocation, window } from 'vscode';
import { noticeText, withoutLinks } from './text.js';

/** Shows a notification with a Cancel button until `work` ends. `work` may add a remark to it. */
export async function withProgress<Result>(
  title: string,
  cancel: () => void,
  work: (remark: (text: string) => void) => Promise<Result>,
): Promise<Result> {
  const options = { location: ProgressLocation.Notification, title: noticeText(title), cancellable: true };
  return window.withProgress(options, (progress, token) => {
    const listener = token.onCancellationRequested(cancel);
    return work((text) => progress.report({ message: withoutLinks(text) })).finally(() => listener.dispose());
  });
}
