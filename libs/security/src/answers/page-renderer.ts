import type { HttpRequest } from '../http/http-request.js';

export const HTML_TYPE = 'text/html; charset=utf-8';

export interface ErrorView {
  status: number;
  detail: string;
}

/** Both methods must escape every value that they put in a page. */
export interface PageRenderer {
  /** `csrf` belongs in a hidden field of that name in each form. */
  render(template: string, view: object, csrf: string, request: HttpRequest): string;
  renderError(view: ErrorView, request: HttpRequest): string;
}
