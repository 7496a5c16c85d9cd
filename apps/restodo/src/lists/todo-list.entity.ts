import { TextColumn } from '@goasp/persistence';
import { Column, Entity } from 'typeorm';

/** One owner's bookkeeping. Every write holds this row, so an owner's writes happen one after another. */
@Entity('todo_lists')
export class TodoList {
  @TextColumn('owner', { primary: true }) owner!: string;
  /** Goes up with each write. */
  @Column({ type: 'bigint' }) revision!: number;
  /** The revision of the last move. */
  @Column({ name: 'moved_in', type: 'bigint' }) movedIn!: number;
  /** No todo has ever had a later one. */
  @Column({ name: 'last_position', type: 'bigint' }) lastPosition!: number;
  /** These two only go up, and are counted afresh when they reach their limit. */
  @Column({ name: 'row_count', type: 'bigint' }) rowCount!: number;
  @Column({ name: 'text_bytes', type: 'bigint' }) textBytes!: number;
}
