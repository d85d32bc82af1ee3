//! How near a leader comes to other features, and from which ports it comes too near.

use std::f64::consts::{PI, TAU};

use super::{Problem, Site, course::Course};
use crate::Leader;

impl Problem {
    pub fn course(&self, site: usize, port: f64) -> Course {
        Course::new(self.sites[site].radius, self.sites[site].angle, port)
    }

    /// The distance between two features.
    pub fn apart(&self, site: usize, other: usize) -> f64 {
        let (a, b) = (self.sites[site].position, self.sites[other].position);
        libm::hypot(a.x - b.x, a.y - b.y)
    }

    /// The distance from the leader between `site` and `port` to the feature `other`.
    pub fn passes(&self, site: usize, port: f64, other: usize) -> f64 {
        let (from, by) = (&self.sites[site], &self.sites[other]);
        if self.leader == Leader::Or {
            return self.course(site, port).distance(from.radius, by.radius, by.angle);
        }
        let (start, end) = (from.position, self.point_at(port));
        let (dx, dy) = (end.x - start.x, end.y - start.y);
        let (x, y) = (by.position.x - start.x, by.position.y - start.y);
        let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        libm::hypot(x - along * dx, y - along * dy)
    }

    /// The arcs of ports, from 0 to 2π, from which a site's leader is nearer than `reach` to `other`.
    pub fn grazing(&self, site: usize, other: usize, reach: f64) -> Vec<(f64, f64)> {
        let edges = self.edges(site, other, reach).into_iter().filter(|angle| angle.is_finite());
        let mut edges: Vec<f64> = edges.map(|angle| angle.rem_euclid(TAU)).chain([0.0, TAU]).collect();
        edges.sort_by(f64::total_cmp);
        let arcs = edges.windows(2).map(|ends| (ends[0], ends[1]));
        arcs.filter(|&(from, to)| self.passes(site, f64::midpoint(from, to), other) < reach).collect()
    }

    /// Every port at which the leader can enter or leave the circle of radius `reach` around `other`:
    /// where a straight part touches it, a corner lies on it or an arc flips. Not a number where
    /// there is no such port.
    fn edges(&self, site: usize, other: usize, reach: f64) -> Vec<f64> {
        let (from, by) = (&self.sites[site], &self.sites[other]);
        let corner_at = |radius: f64| {
            let squared_chord = (reach * reach - (radius - by.radius).powi(2)) / (radius * by.radius);
            let angle = 2.0 * libm::asin(squared_chord.sqrt() / 2.0);
            [by.angle - angle, by.angle + angle]
        };
        let mut edges = corner_at(1.0).to_vec();
        if self.leader == Leader::Or {
            let touch = libm::asin(reach / by.radius);
            edges.extend(corner_at(from.radius));
            edges.extend([by.angle - touch, by.angle + touch, from.angle + PI]);
        } else {
            let heading = libm::atan2(by.position.y - from.position.y, by.position.x - from.position.x);
            let touch = libm::asin(reach / self.apart(site, other));
            edges.extend([heading - touch, heading + touch].map(|heading| port_towards(from, heading)));
        }
        edges
    }
}

/// Where a straight line from a site meets the boundary, by the law of sines.
fn port_towards(site: &Site, heading: f64) -> f64 {
    heading + libm::asin(site.radius * libm::sin(site.angle - heading))
}
