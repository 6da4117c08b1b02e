use koma_sfx::raw::{self, rodio};
use koma_sfx::{Crossfade, Ducking, Music, Reverb, SoundQueue};

use crate::*;

/// This thread plays the part of the audio thread, reading through rodio's mixer as a device does.
#[test]
fn the_audio_thread_neither_allocates_nor_frees() {
    let mut sfx = sfx();
    let (input, mut output) = rodio::mixer::mixer(2.try_into().unwrap(), RATE.try_into().unwrap());
    input.add(raw::source(&mut sfx).unwrap());
    // rodio sets its converter up on the first sample.
    output.next();
    output.next();

    let music = load::<Music>(wav(44_100, 1, sine(300.0, 44_100, 0.2))).wait().unwrap();
    let (mut track, mut loudest) = (sfx.play(&music).looping(true).voice(), 0.0_f32);
    for round in 0..150_u32 {
        // Nothing but the mixer holds these, so it is the last to let go of them.
        (0..20).for_each(|_| {
            drop(
                sfx.play(&tone(440.0, 22_050, 0.2))
                    .keep_pitch(round % 10 == 0)
                    .rate(1.3)
                    .at((9.0, 9.0)),
            )
        });
        let bus = sfx.bus("new");
        bus.set_low_pass(Some(500.0));
        bus.clear_effects();
        bus.add_effect(Reverb::new(1.0));
        bus.duck_under(&sfx.music(), Ducking::to(0.5));
        sfx.effects().set_send(&bus, (round % 2) as f32);
        let soon = sfx.generate(SoundQueue::new(22_050, 0.1).1).voice().ending();
        sfx.play(&tone(440.0, 96_000, 0.01)).on(&soon).voice().on(&soon.later(0.001)).set_rate(9.0);
        sfx.master().set_low_pass(Some(5000.0).filter(|_| round % 2 == 0));
        match round % 8 {
            0 => track.seek(0.1),
            2 => track.set_keep_pitch(true),
            4 => {
                let next = sfx.play(&music).looping(true).paused();
                Crossfade::new(&std::mem::replace(&mut track, next), &track).run(0.01);
            }
            _ => {}
        }
        let counts = allocation_counter::measure(|| {
            loudest = output.by_ref().take(1600).fold(loudest, f32::max)
        });
        // A free with no allocation would leave the current count below zero.
        assert_eq!((counts.count_total, counts.count_current), (0, 0), "round {round}");
        sfx.update(0.0);
    }
    assert!(loudest > 0.9 && sfx.samples().len() >= 768);
}

#[test]
fn music_is_decoded_on_another_thread_when_the_mixer_is_live() {
    let mut sfx = sfx();
    let mut source = raw::source(&mut sfx).unwrap();
    let voice = sfx.play(&load::<Music>(wav(RATE, 1, clock(2))).wait().unwrap()).voice();
    // Reading far faster than real time leaves gaps of silence, but loses nothing.
    let mut heard = Vec::new();
    while voice.is_playing() {
        heard.extend(source.by_ref().take(256).step_by(2).filter(|&sample| sample > 0.0));
    }
    assert!(heard.into_iter().eq(clock(2).skip(1)) && raw::source(&mut sfx).is_none());
}
