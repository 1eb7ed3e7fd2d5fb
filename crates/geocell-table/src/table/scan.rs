//! Reading only the subject and some columns of numbers.

use arrow_array::ArrayRef;

use super::{Table, Task, part::Part};
use crate::{
    columns::numbers::NumberColumn,
    error::{Error, Result, error},
    log::Remark,
    read::{
        request::{Key, Request},
        subject::Subject,
    },
    threads::in_order,
};

impl<S: Subject> Table<S> {
    /// Shows `visit` the subject and the numbers of all rows, and last any weights, on all cores and in any order.
    /// Only a row that `has_subject` can be at fault for its numbers.
    pub(crate) fn scan<E: From<Error> + Send>(
        mut self,
        names: &[String],
        has_subject: fn(&S::Values, usize) -> bool,
        visit: impl Fn(S::Values, Vec<ArrayRef>) -> Result<(), E> + Sync,
    ) -> Result<Vec<Remark>, E> {
        names.iter().try_for_each(|name| self.require(name).map(drop))?;
        let mut names = names.to_vec();
        let first_weights = names.len();
        names.extend(self.weight.clone());
        let log = self.opener.log.clone();
        let lack = self.lack;
        let given_mark = self.opener.settings.decimal_mark;

        let prepare = |_, part: &mut Part, request: &mut Request| {
            part.head.admit(&names);
            let head = &part.head;
            let number_column = |name: &String| {
                // Another file has it.
                let column =
                    (!head.named(name).is_empty()).then(|| head.column(name)).transpose()?;
                let absent = || (Key::Constant(None), format!("the missing column {name}"));
                request.wanted.push(column.map_or_else(absent, |column| part.head.key(column)));
                Ok(NumberColumn {
                    name: column.map_or(name, |column| &head.names[column]).clone(),
                    at: request.wanted.len() - 1,
                    mark: given_mark.or_else(|| head.decimal_mark(column?)),
                    is_mark_given: given_mark.is_some(),
                })
            };
            names.iter().map(number_column).collect::<Result<Vec<_>>>()
        };
        let step = |Task { plan, block }: Task<S, Vec<NumberColumn>>| {
            let mut outcome = Ok(());
            let read = block.read(&plan.request, &mut |rows, _| {
                let values = plan.subject.read(rows)?;
                let counts = &|row| has_subject(&values, row);
                let (numbers, weights) = plan.extra.split_at(first_weights);
                let numbers = numbers.iter().map(|column| column.read(rows, counts));
                let weights = weights.iter().map(|column| column.read_weights(rows, counts));
                let numbers = numbers.chain(weights).collect::<Result<_>>()?;
                outcome = visit(values, numbers);
                outcome.as_ref().copied().map_err(|_| error!(Stopped, "the visitor has failed"))
            });
            outcome.and(read.map_err(|error| error.at(&plan.name).into()))
        };
        let tasks = self.tasks(prepare, |part| part.source().next_block(false));
        in_order(1, tasks.map(|task| Ok(task?)), |task, _| step(task), Ok::<(), _>)?;
        Ok(log.take(lack))
    }
}
