import { InstantColumn } from '@goasp/persistence';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** Where a todo stood until a revision, so that paging can keep to the order that it began with. */
@Entity('past_positions')
export class PastPosition {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ name: 'todo_sequence', type: 'bigint' }) todoSequence!: number;
  @Column({ type: 'bigint' }) revision!: number;
  @Column({ type: 'bigint' }) position!: number;
  @InstantColumn('expires_at') expiresAt!: number;
}
