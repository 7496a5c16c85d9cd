import { foldForSearch } from '../todos/todo-fields.js';

/** The names that each field goes by, as `plainWords` gives them. */
const NAMES = {
  content:
    'content, task, title, tache, titre, contenu, task name, name, nom, todo, to do, subject, objet, intitule, tasks, taches, todos',
  done: 'done, termine, terminee, completed, complete, is done, fait, faite, status, statut, etat',
  due: 'due, echeance, due date, due on, date d echeance, deadline, date limite, date',
  notes: 'notes, note, description, details, comment, comments, commentaire, commentaires, remarques',
  priority: 'priority, priorite',
  tags: 'tags, tag, labels, label, etiquettes, etiquette, categories, category, categorie',
  createdAt: 'created at',
  updatedAt: 'updated at',
};

export type Field = keyof typeof NAMES;

/** One todo of a file, not yet understood. */
export interface Entry {
  row: number;
  cells: Partial<Record<Field, unknown>>;
  /** A Todoist date may be in words, and has a zone of its own. */
  todoist?: { timeZone: string | undefined; deadline: string };
}

/** As in "Done (yes/no)". */
const HINT = /\([^()]*\)\s*$/;

const FIELDS = Object.entries(NAMES).map(([field, names]) => [field as Field, names.split(', ')] as const);

/** Without case, accents or punctuation. */
export function plainWords(text: string): string {
  return foldForSearch(text.replace(/(?<=\p{Ll})(?=At$|Date$|Done$|Name$)/u, ' '))
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

/** Which column holds each field. Where two could, the name that is listed first wins. */
export function findColumns(header: readonly string[]): Map<Field, number> {
  const names = header.map((name) =>
    plainWords(name.replace(HINT, '')).replace(/^(created|updated|due)(at|date)$/, '$1 $2'),
  );
  return new Map(
    FIELDS.flatMap(([field, known]) => {
      const name = known.find((candidate) => names.includes(candidate));
      return name ? [[field, names.indexOf(name)] as const] : [];
    }),
  );
}

/** What RESTodo itself writes beside the fields. An import makes these anew. */
export function isBookkeeping(name: string, columns: Map<Field, number>): boolean {
  return columns.has('createdAt') && ['id', 'owner', 'version'].includes(name);
}
