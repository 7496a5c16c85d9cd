import { PageQuery } from '../pages/paging.js';

export class SearchQuery extends PageQuery {
  q = '';
}
