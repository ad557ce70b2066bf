use ctxtree_core::{memory, Error, Monitor, Result};
use std::ops::ControlFlow;

fn work_for_ever(monitor: &mut Monitor) -> Result<()> {
    loop {
        monitor.spend(1000)?;
    }
}

#[test]
fn results_come_in_task_order() {
    let mut monitor = Monitor::new(3, None);
    monitor.begin("test", usize::MAX);
    let squares = monitor.run((0..500).collect(), |task: u32, _| Ok(task * task));
    assert_eq!(squares, Ok((0..500).map(|task| task * task).collect()));
}

#[test]
fn the_host_stops_every_thread() {
    let mut host = |_, _| ControlFlow::Break(());
    let mut monitor = Monitor::new(2, Some(&mut host));
    monitor.begin("test", usize::MAX);
    let outcome = monitor.run(vec![(); 4], |(), monitor| work_for_ever(monitor));
    assert_eq!(outcome, Err(Error::Interrupted));
}

#[test]
fn a_failure_stops_the_other_threads_and_is_the_one_reported() {
    let mut monitor = Monitor::new(2, None);
    monitor.begin("test", usize::MAX);
    let outcome = monitor.run(vec![false, true], |fails, monitor| match fails {
        true => Err(Error::OutOfMemory),
        false => work_for_ever(monitor),
    });
    assert_eq!(outcome, Err(Error::OutOfMemory));
}

#[test]
fn an_impossible_allocation_is_an_error() {
    assert_eq!(
        memory::zeros::<u64>(usize::MAX / 4),
        Err(Error::OutOfMemory)
    );
    assert_eq!(
        memory::filled(usize::MAX / 4, 0u64),
        Err(Error::OutOfMemory)
    );
}
